package derive

import (
	"slices"
	"unicode"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

var a, b, c = syntax.Name("a"), syntax.Name("b"), syntax.Name("c")

// statements tries each form of statement that the dialect has.
func (d *deriver) statements() {
	d.add(d.Plain(a))
	if !d.HasVariables() {
		return
	}
	if d.Dialect.Grammar == spec.BareExpression { // alone, as the operator that binds variables may be missing
		for _, op := range d.Operators() {
			if op.Assigns() {
				d.addSound(d.Plain(d.Operation(op, []*syntax.Node{a, d.Spell(d.plainValue(0))}[:op.Arity]...)))
			}
		}
	}
	d.storing()
	d.bystanders()
	for _, part := range []struct {
		form   spec.Form
		derive func()
	}{
		{spec.FormMultiple, d.multiple}, {spec.FormUneven, d.uneven}, {spec.FormEmpty, d.empty}, {spec.FormConstant, d.constants},
		{spec.FormWhile, d.loops}, {spec.FormDefine, d.macros}, {spec.FormDump, d.dumps},
	} {
		if d.HasForm(part.form) {
			part.derive()
		}
	}
	if d.HasForm(spec.FormNoResult) {
		d.add(d.Plain(nil, d.bind("a", d.plainValue(0))))
		d.add(d.Plain(nil))
	}
}

// storing keeps every boundary value in a variable, and stores each type over each other.
func (d *deriver) storing() {
	for _, t := range d.types {
		for i, v := range d.Values(t) {
			if i < 4 || !d.brief {
				d.add(d.Plain(a, d.bind("a", v)))
			}
		}
		for _, u := range d.types {
			for i := range 4 - 3*weigh(d.brief) {
				old, v := at(d.ordinary(t), i), at(d.Values(u), 2*i+2)
				if assign := d.Assign("a", d.Spell(v)); assign != nil {
					k := d.Plain(a, d.bind("a", old), assign)
					if d.add(k); i == 0 && t == u {
						d.addEverywhere(k)
					}
				}
				if d.Dialect.Grammar == spec.Declarations || d.HasForm(spec.FormAnnotation) {
					d.add(d.Plain(a, &syntax.Statement{Kind: syntax.Declare, Type: t, Names: []*syntax.Node{a}, Values: []*syntax.Node{d.Spell(v)}}))
				}
			}
		}
		if d.Dialect.Grammar == spec.Declarations {
			d.add(d.Plain(a, &syntax.Statement{Kind: syntax.Declare, Type: t, Names: []*syntax.Node{a}}))
		}
	}
}

// bystanders checks that variables keep their values while others change.
func (d *deriver) bystanders() {
	x, y, t := d.plainValue(0), d.plainValue(1), d.types[0]
	for _, result := range []*syntax.Node{a, b} {
		d.add(d.Plain(result, d.bind("a", x), d.bind("b", y)))
		d.add(d.Plain(result, d.bind("a", x), d.Bind("b", t, a), d.bind("a", y)))
		if assign := d.Assign("a", d.Spell(y)); assign != nil {
			d.add(d.Plain(result, d.bind("a", x), d.Bind("b", t, a), assign))
		}
		for _, op := range d.Operators() {
			if op.Assigns() || op.Arity > 2 {
				continue
			}
			n := d.Operation(op, []*syntax.Node{a, b}[:op.Arity]...)
			for _, target := range []string{"a", "b"} {
				if assign := d.Assign(target, n); assign != nil && (!d.brief || target == result.Text) {
					d.addSound(d.Plain(result, d.bind("a", x), d.bind("b", y), assign))
				}
			}
		}
	}
}

// multiple gives two and three variables one another's values, in every arrangement.
func (d *deriver) multiple() {
	kinds := []syntax.Kind{syntax.Assign}
	if d.HasForm(spec.FormVariable) {
		kinds = append(kinds, syntax.Declare)
	}
	for count := 2; count <= 3-weigh(d.brief); count++ {
		names, constants := []*syntax.Node{a, b, c}[:count], make([]*syntax.Node, count)
		for i := range constants {
			constants[i] = d.Spell(d.plainValue(i))
		}
		for _, kind := range kinds {
			initial := &syntax.Statement{Kind: kind, Names: names, Values: constants}
			for arrangement := range map[int]int{2: 4, 3: 27}[count] {
				values := make([]*syntax.Node, count)
				for i := range values {
					values[i], arrangement = names[arrangement%count], arrangement/count
				}
				for _, result := range names {
					d.add(d.Plain(result, initial))
					for _, again := range kinds {
						k := d.Plain(result, initial, &syntax.Statement{Kind: again, Names: names, Values: values})
						if d.add(k); count == 2 {
							d.addDressed(k)
						}
					}
				}
			}
		}
	}
	x, y := d.Spell(d.plainValue(0)), d.Spell(d.plainValue(1))
	d.add(d.Plain(a, &syntax.Statement{Kind: syntax.Assign, Names: []*syntax.Node{a, a}, Values: []*syntax.Node{x, y}}))
	if !d.HasForm(spec.FormUneven) {
		d.uneven()
	}
}

func (d *deriver) uneven() {
	x, y := d.Spell(d.plainValue(0)), d.Spell(d.plainValue(1))
	lists := [][2][]*syntax.Node{{{a, b}, {x}}, {{a}, {x, y}}, {{a, b}, {x, y, x}}}
	if failing, _ := d.runtimeError(); failing != nil {
		lists = append(lists, [2][]*syntax.Node{{a}, {x, failing}})
	}
	for _, list := range lists {
		for _, result := range []*syntax.Node{a, b} {
			d.add(d.Plain(result, d.bind("b", d.plainValue(2)), &syntax.Statement{Kind: syntax.Assign, Names: list[0], Values: list[1]}))
			if d.HasForm(spec.FormVariable) {
				d.add(d.Plain(result, d.bind("b", d.plainValue(2)), &syntax.Statement{Kind: syntax.Declare, Names: list[0], Values: list[1]}))
			}
		}
	}
	if d.HasForm(spec.FormVariable) {
		d.add(d.Plain(a, &syntax.Statement{Kind: syntax.Declare, Names: []*syntax.Node{a}}))
	}
}

func (d *deriver) empty() {
	empty, bind := &syntax.Statement{Kind: syntax.Empty}, d.bind("a", d.plainValue(0))
	d.add(d.Plain(d.Spell(d.plainValue(0)), empty))
	d.add(d.Plain(a, bind, empty))
	d.add(d.Plain(a, empty, empty, bind))
}

func (d *deriver) constants() {
	for _, t := range d.types {
		constant := d.bind("a", d.ordinary(t)[0])
		constant.Constant = true
		d.add(d.Plain(a, constant))
		for _, op := range d.Operators() {
			if op.Assigns() && (t == d.types[0] || op.Base == nil) {
				d.add(d.Plain(d.Operation(op, []*syntax.Node{a, a}[:op.Arity]...), constant))
			}
		}
	}
}

// loops runs a loop for as long as a counter is true, with a body that declares, shadows and sums.
func (d *deriver) loops() {
	t := d.types[0]
	for _, step := range d.Operators() {
		if step.Control != spec.Increment {
			continue
		}
		count := compose.Evaluate(d.Operation(step, b))
		for _, passes := range d.Writable(t, []value.Value{value.Int(3), value.Int(0), value.Int(1)}) {
			for _, body := range [][]*syntax.Statement{{}, {count}, {d.bind("b", d.plainValue(1)), count}, {d.bind("c", passes), d.Assign("b", c)}} {
				loop := &syntax.Statement{Kind: syntax.While, Values: []*syntax.Node{d.Operation(step, a)}, Body: body}
				if !slices.Contains(body, nil) && d.countsDown(step, t) && (passes.Bool() || step.Fixity == spec.Postfix) {
					d.addSound(d.Plain(a, d.bind("a", passes), d.bind("b", d.plainValue(0)), loop))
					d.addSound(d.Plain(b, d.bind("a", passes), d.bind("b", d.plainValue(0)), loop))
				}
			}
		}
	}
	d.addSound(d.Plain(a, d.bind("a", d.plainValue(0)), &syntax.Statement{Kind: syntax.While, Values: []*syntax.Node{d.Spell(d.Values(t)[0])}}))
}

func (d *deriver) countsDown(step *spec.Operator, t *value.Type) bool {
	one := d.Writable(t, []value.Value{value.Int(1)})
	return one != nil && d.apply(step, step.Spellings[0], one, true).Want.Value == "0"
}

func (d *deriver) macros() {
	macro := syntax.Name("$N")
	define := func(v value.Value) *syntax.Statement {
		return &syntax.Statement{Kind: syntax.Define, Names: []*syntax.Node{macro}, Values: []*syntax.Node{d.Spell(v)}}
	}
	for _, t := range d.types {
		d.add(d.Plain(macro, define(d.ordinary(t)[0])))
		d.add(d.Plain(macro, define(d.plainValue(1)), define(d.ordinary(t)[0])))
	}
	d.add(d.Plain(macro))
}

func (d *deriver) dumps() {
	dump := &syntax.Statement{Kind: syntax.Dump}
	for i, v := range d.Values(d.types[0]) {
		if i < wideValues || !d.brief {
			d.add(d.Plain(nil, d.bind("a", v), dump))
		}
	}
	x, y := d.plainValue(0), d.plainValue(1)
	d.add(d.Plain(nil, dump))
	d.add(d.Plain(nil, d.bind("b", x), d.bind("a", y), d.bind("B", y), d.bind("b", y), dump))
}

// names tries names that differ only in case, that start like a keyword, and that are reserved.
func (d *deriver) names() {
	if !d.HasVariables() || d.Dialect.Grammar == spec.BareExpression { // its host may give longer names a meaning
		return
	}
	lexicon := d.Dialect.Lexicon
	names := []string{"A", "a1", "_a", "a_b", "a" + lexicon.NameMarks}
	if lexicon.Unicode {
		names = append(names, "é", "яa")
	}
	isWord := func(text string) bool { return unicode.IsLetter(rune(text[0])) }
	for _, op := range d.Operators() {
		if isWord(op.Spellings[0]) {
			names = append(names, op.Spellings[0]+"x")
		}
	}
	for _, l := range d.Literals() {
		for _, word := range l.Words {
			names = append(names, word+"x")
		}
	}
	for _, name := range names {
		if k := d.Plain(syntax.Name(name), d.bind(name, d.plainValue(0)), d.bind("a", d.plainValue(1))); isValid(k) {
			d.add(k)
		}
	}
	for _, token := range lexicon.Tokens {
		for _, word := range token.Text {
			if k := d.Plain(d.Spell(d.plainValue(1)), d.bind(word, d.plainValue(0))); isWord(word) && token.Rule.Error == wire.Syntax {
				d.add(k)
			}
		}
	}
}

// laws sends both sides of each law, for a few values of each combination of types.
func (d *deriver) laws() {
	for _, law := range d.Dialect.Laws {
		for _, types := range law.Types {
			if slices.ContainsFunc(types, func(t *value.Type) bool { return !slices.Contains(d.types, t) }) {
				continue
			}
			for range max(1, (40-36*weigh(d.brief))/len(law.Types)) {
				values := make([]value.Value, len(types))
				for i, t := range types {
					values[i] = at(first(d.Values(t), wideValues), d.random.IntN(wideValues))
				}
				sides, _ := d.Instance(law, values...) // lint reports a law that cannot be read
				for _, k := range sides {
					d.addSound(k)
				}
			}
		}
	}
}
