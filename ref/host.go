package ref

import (
	"fmt"

	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
)

// EvalRequest is like Eval for a program that may have the host's variables, whose types
// a checker knows. A variable that holds no value of the dialect puts the request outside it.
func (r *Reference) EvalRequest(request wire.Request) Outcome {
	vars, values, fault := r.hostVars(request)
	if fault != nil {
		return Outcome{Err: fault}
	}
	return r.eval(request.Program, vars, values)
}

// TraceRequest is like EvalRequest, and also tells how the outcome came about.
func (r *Reference) TraceRequest(request wire.Request) *Trace {
	vars, values, fault := r.hostVars(request)
	if fault != nil {
		return &Trace{Outcome: Outcome{Err: fault}}
	}
	return r.trace(request.Program, vars, values)
}

func (r *Reference) hostVars(request wire.Request) (vars []Var, values []value.Value, fault *Error) {
	for _, given := range request.Vars.List() {
		v, err := r.Value(given)
		if err != nil {
			return nil, nil, &Error{Class: wire.Unsupported, Line: 1, Column: 1, Message: err.Error()}
		}
		vars, values = append(vars, Var{given.Name, v.Type()}), append(values, v)
	}
	return vars, values, nil
}

// Value returns what one of the host's variables holds.
func (r *Reference) Value(given wire.Var) (value.Value, error) {
	t := r.dialect.Type(given.Type)
	if t == nil {
		return value.Value{}, fmt.Errorf("variable %s has type %q, which dialect %s lacks", given.Name, given.Type, r.dialect.Name)
	}
	v, ok := t.Parse(given.Value)
	if !ok {
		return value.Value{}, fmt.Errorf("variable %s has type %s, which cannot hold %.100q", given.Name, t.Name(), given.Value)
	}
	return v, nil
}
