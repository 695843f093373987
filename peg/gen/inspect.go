package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
)

// walker returns what makes each struct a node, and the function that finds the nodes in any value.
func (g *generator) walker() string {
	var b strings.Builder
	reached := g.typesWithNodes()
	cases := map[string]string{}
	var order []string
	var note func(goType string, of gotypes.Type, isList bool)
	note = func(goType string, of gotypes.Type, isList bool) {
		if cases[goType] != "" || !slices.ContainsFunc(of.Variants, func(v *gotypes.Variant) bool { return reached[v] }) {
			return
		}
		switch {
		case isList:
			order, cases[goType] = append(order, goType), "for _, item := range value {\nnodes = appendNodes(nodes, item)\n}"
			note(g.types.InGo(of), of, false)
		case of.IsChoice():
			for _, v := range of.Variants {
				note(g.types.InChoice(v), gotypes.Only(v), false)
			}
		case of.Variants[0].List != nil:
			note(goType, g.types.OfItems(of.Variants[0].List), true)
		default:
			order, cases[goType] = append(order, goType), "if value != nil {\nreturn append(nodes, value)\n}"
		}
	}
	note(g.startType(), g.types.OfRule(g.types.Start), false)
	for _, s := range g.types.Variants {
		if s.Rule == nil {
			continue
		}
		note("*"+s.Name, gotypes.Only(s), false)
		fmt.Fprintf(&b, "func (n *%s) atollExtent() span { return n.Span }\n\nfunc (n *%[1]s) atollInner(nodes []anyNode) []anyNode {\n", s.Name)
		for _, field := range s.Fields {
			goType := g.types.InGo(field.Of)
			if field.IsList {
				goType = "[]" + goType
			}
			note(goType, field.Of, field.IsList)
			switch {
			case !slices.ContainsFunc(field.Of.Variants, func(v *gotypes.Variant) bool { return reached[v] }):
			case field.IsList: // A slice in an interface would be an allocation.
				fmt.Fprintf(&b, "for _, item := range n.%s {\nnodes = appendNodes(nodes, item)\n}\n", field.Name)
			default:
				fmt.Fprintf(&b, "nodes = appendNodes(nodes, n.%s)\n", field.Name)
			}
		}
		b.WriteString("return nodes\n}\n\n")
		if g.options.Comments {
			before, after := commentFields(s)
			fmt.Fprintf(&b, "func (n *%s) atollComments() (before, after *[]inputComment) { return &n.%s, &n.%s }\n\n", s.Name, before, after)
		}
	}
	b.WriteString("func appendNodes(nodes []anyNode, value any) []anyNode {\n")
	if len(order) > 0 {
		b.WriteString("switch value := value.(type) {\n")
		for _, goType := range order {
			fmt.Fprintf(&b, "case %s:\n%s\n", goType, cases[goType])
		}
		b.WriteString("}\n")
	}
	return b.String() + "return nodes\n}\n\n"
}

// typesWithNodes returns the structs, and the lists that can hold one at any depth.
func (g *generator) typesWithNodes() map[*gotypes.Variant]bool {
	reached := map[*gotypes.Variant]bool{}
	isReached := func(v *gotypes.Variant) bool { return reached[v] }
	for again := true; again; {
		again = false
		for _, v := range slices.Backward(g.types.Variants) {
			if !reached[v] && (v.Rule != nil || v.List != nil && slices.ContainsFunc(g.types.OfItems(v.List).Variants, isReached)) {
				reached[v], again = true, true
			}
		}
	}
	return reached
}

// commentFields returns the names of the fields for a struct's comments. No label has an underscore in Go.
func commentFields(s *gotypes.Variant) (before, after string) {
	free := func(name string) string {
		if slices.ContainsFunc(s.Fields, func(f *gotypes.Field) bool { return f.Name == name }) {
			return name + "_"
		}
		return name
	}
	return free("CommentsBefore"), free("CommentsAfter")
}

// addedFields returns the declarations of the fields that options add to a struct.
func (g *generator) addedFields(s *gotypes.Variant) string {
	if !g.options.Comments {
		return ""
	}
	before, after := commentFields(s)
	return fmt.Sprintf("\n%s, %s []inputComment\n", before, after)
}
