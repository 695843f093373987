package language

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// Wishes is what options ask for, by the names of rules. It overrides a grammar's directives.
type Wishes struct {
	Outline   map[string]string // the label or rule that names the symbol
	Highlight map[string]string
}

// Rules is how to show the nodes of a grammar.
type Rules struct {
	byNode   map[string]rule
	markers  string // the characters of trivia that is neither white space nor a comment
	hasNames bool   // it declares names, or uses declared ones
}

type rule struct {
	name      string // as the grammar has it
	outlined  bool
	namedBy   string // if not a child called name
	colour    string
	isGuessed bool // the colour comes from its name alone
	isHidden  bool // it makes a node only for editors
}

// colouredByName are the types of token that a rule has if it is called so.
var colouredByName = []string{"comment", "number", "string"}

func ownName(name string) string {
	return strings.ToLower(strings.Trim(name[strings.LastIndexByte(name, '.')+1:], "_"))
}

// ReadRules finds out how to show a grammar. With reveal, it changes g so that each rule
// with something to show makes a node, even if it is hidden or inside a token.
func ReadRules(g *graph.Graph, wishes Wishes, reveal bool) (Rules, error) {
	// A grammar in Go does not say what its line prefixes and its continuation marker are.
	rules := Rules{byNode: map[string]rule{}, markers: `\>,`}
	makesNode, labels := map[string]bool{}, map[string]bool{}
	for _, n := range g.Nodes {
		if _, isOnNames := n.Property.(*context.Names); isOnNames {
			rules.hasNames = true
		}
		labels[n.Field] = true
		if n.Kind != graph.Rule || n.Name == "" {
			continue
		}
		r, isHidden := rule{name: n.Name}, n.Hidden()
		if written, isLoaded := n.Definition.(*pegmodel.Rule); isLoaded {
			r.outlined, r.colour, isHidden = written.Outlined, written.Highlight, written.Hidden()
			rules.addMarkers(written.File.Continuation + strings.Join(written.File.LinePrefixes, ""))
		}
		if namedBy, wished := wishes.Outline[n.Name]; wished {
			r.outlined, r.namedBy = true, namedBy
		}
		if r.colour = cmp.Or(wishes.Highlight[n.Name], r.colour); r.colour == "" && slices.Contains(colouredByName, ownName(n.Name)) {
			r.colour, r.isGuessed = ownName(n.Name), true
		}
		if reveal && isHidden && (r.outlined || r.colour != "") {
			n.Name, n.Nodeless, r.isHidden, isHidden = n.Name+".shown", false, true, false
		}
		rules.byNode[n.Name], makesNode[r.name] = r, makesNode[r.name] || !isHidden
	}
	return rules, wishes.check(makesNode, labels)
}

func (r *Rules) addMarkers(markers string) {
	for _, marker := range markers {
		if !strings.ContainsRune(r.markers, marker) {
			r.markers += string(marker)
		}
	}
}

func (w Wishes) check(makesNode, labels map[string]bool) error {
	checkRule := func(option, name string) error {
		if makes, exists := makesNode[name]; makes {
			return nil
		} else if exists {
			return fmt.Errorf("%s: rule %q is hidden, so it makes no node", option, name)
		}
		for _, known := range slices.Sorted(maps.Keys(makesNode)) {
			if _, near := report.Near(name, known); near {
				return fmt.Errorf("%s: the grammar has no rule %q; did you mean %q?", option, name, known)
			}
		}
		return fmt.Errorf("%s: the grammar has no rule %q", option, name)
	}
	for _, name := range slices.Sorted(maps.Keys(w.Outline)) {
		err := checkRule("WithOutline", name)
		if namedBy := w.Outline[name]; err == nil && namedBy != "" && !labels[namedBy] {
			err = checkRule("WithOutline", namedBy)
		}
		if err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(w.Highlight)) {
		if err := pegmodel.CheckHighlight(w.Highlight[name]); err != nil {
			return fmt.Errorf("WithHighlight: %w", err)
		}
		if err := checkRule("WithHighlight", name); err != nil {
			return err
		}
	}
	return nil
}
