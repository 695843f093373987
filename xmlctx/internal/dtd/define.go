package dtd

import (
	"errors"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Define puts what d declares into defs, and returns its faults. Written is its text, which lies at offset.
func (d *Doctype) Define(defs *scan.Definitions, written string, offset int, standalone bool) []fault.Fault {
	defs.Entities, defs.Attributes = map[string]*scan.Entity{}, map[string][]scan.AttrDef{}
	defs.Partial = d.external && !standalone
	in := definer{defs: defs, standalone: standalone, parameters: map[string]*scan.Entity{}, attributes: map[[2]string]bool{}}
	if d.broken {
		_, _, err := wellFormed().ParsePrefix(written)
		if failure, ok := errors.AsType[*peg.Error](err); ok {
			in.complain(offset+failure.Position.Offset, "broken DTD: "+failure.Message())
		} else {
			in.complain(offset, "broken DTD")
		}
	}
	whole := scan.Scanner{Window: syntax.Window{Src: written}, Base: offset}
	whole.Verbatim(0, len(written))
	in.faults = append(in.faults, whole.TakeFaults()...)
	in.declare(d.declarations, -1)
	return in.faults
}

// Names yields the offset and the name of each entity, notation and processing instruction that d has.
func (d *Doctype) Names(yield func(offset int, name string) bool) {
	for _, declared := range d.declarations {
		if declared.kind != attributeList && declared.kind != parameterReference && declared.name != "" && !yield(declared.offset, declared.name) {
			return
		}
	}
}

type definer struct {
	defs       *scan.Definitions
	standalone bool
	blind      bool // a parameter entity was not read, and may have overruled whatever follows
	parameters map[string]*scan.Entity
	attributes map[[2]string]bool
	faults     []fault.Fault
}

func (in *definer) complain(offset int, problem string) {
	if len(in.faults) < scan.MaxFaults {
		in.faults = append(in.faults, fault.BrokenDTD.At(offset, "", problem))
	}
}

// declare works through a list. If it comes from a parameter entity, reference is where that was used.
func (in *definer) declare(list []declaration, reference int) {
	for _, d := range list {
		if reference >= 0 {
			d.offset = reference
		}
		switch d.kind {
		case generalEntity:
			in.entity(in.defs.Entities, d, reference)
		case parameterEntity:
			in.entity(in.parameters, d, reference)
		case attributeList:
			in.attributeList(d, reference)
		case parameterReference:
			in.include(d)
		case instruction:
			if strings.EqualFold(d.name, "xml") {
				in.complain(d.offset, "an XML declaration inside the DTD")
			}
		case irrelevant:
		}
	}
}

// read decodes a literal, and keeps the faults in it.
func (in *definer) read(text literal, reference int, decode func(*scan.Scanner) string) string {
	sc := scan.Scanner{Window: syntax.Window{Src: text.text}, Base: text.offset, Defs: in.defs, Replacement: reference >= 0}
	decoded := decode(&sc)
	for _, f := range sc.TakeFaults() {
		if reference >= 0 {
			f.Offset = reference
		}
		if !f.Legal && len(in.faults) < scan.MaxFaults {
			in.faults = append(in.faults, f)
		}
	}
	return decoded
}

// replacementText decodes the character references in an entity's value, and no others.
func replacementText(sc *scan.Scanner) string {
	var text strings.Builder
	for i := 0; ; {
		before, _, found := strings.Cut(sc.Src[i:], "&#")
		text.WriteString(sc.Verbatim(i, i+len(before)))
		if !found {
			return text.String()
		}
		var char string
		char, i = sc.CharRef(i + len(before))
		text.WriteString(char)
	}
}

func (in *definer) entity(table map[string]*scan.Entity, d declaration, reference int) {
	text := in.read(d.entity.value, reference, replacementText)
	if table[d.name] == nil && !in.blind {
		table[d.name] = &scan.Entity{Text: text, External: d.entity.external, Unparsed: d.entity.unparsed}
	}
}

func (in *definer) attributeList(d declaration, reference int) {
	for _, attribute := range d.attributes {
		def := scan.AttrDef{Name: attribute.name, Tokens: attribute.tokens, HasDefault: attribute.value != nil}
		if def.HasDefault {
			def.Default = in.read(*attribute.value, reference, func(sc *scan.Scanner) string { return sc.Value(0, len(sc.Src)) })
		}
		if def.Tokens {
			def.Default = scan.Collapse(def.Default)
		}
		key := [2]string{d.name, def.Name}
		if !in.attributes[key] && !in.blind && (def.Tokens || def.HasDefault) {
			in.defs.Attributes[d.name] = append(in.defs.Attributes[d.name], def)
		}
		in.attributes[key] = true
	}
}

// parseCost is what running a grammar on an entity takes from the budget, besides its size.
const parseCost = 256

func (in *definer) include(d declaration) {
	in.defs.Partial = !in.standalone
	entity, written := in.parameters[d.name], "%"+syntax.Clip(d.name)+";"
	switch {
	case entity == nil && in.standalone:
		in.complain(d.offset, "the entity "+written+" is not declared")
	case entity == nil || entity.External:
		in.blind = !in.standalone
	case entity.Active:
		in.complain(d.offset, "the entity "+written+" refers to itself")
	case in.defs.Spend(len(entity.Text) + parseCost):
		list, err := subset().Parse(entity.Text)
		if failure, ok := errors.AsType[*peg.Error](err); ok {
			in.complain(d.offset, "broken DTD in "+written+" "+failure.Message())
		}
		entity.Active = true
		in.declare(list, d.offset)
		entity.Active = false
	}
}
