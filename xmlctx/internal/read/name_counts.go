package read

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// maxCounted bounds the names that are counted, where they are made up from data.
const maxCounted = 1000

// nameCounts counts the names of elements, for the message about a document with no records.
type nameCounts struct {
	counts map[string]*nameCount
	recent [64]*nameCount // saves most look-ups, since all before the first record is counted
}

type nameCount struct {
	name  string
	count int
}

func (c *nameCounts) add(name string) {
	slot := &c.recent[(len(name)*7+int(name[0])+int(name[len(name)-1])*3)%len(c.recent)]
	if *slot == nil || (*slot).name != name {
		if *slot = c.counts[name]; *slot == nil && len(c.counts) < maxCounted {
			*slot = (&nameCount{name: strings.Clone(name)})
			if c.counts == nil {
				c.counts = map[string]*nameCount{}
			}
			c.counts[(*slot).name] = *slot
		}
	}
	if *slot != nil {
		(*slot).count++
	}
}

// names returns the most frequent first.
func (c *nameCounts) names() []string {
	return slices.SortedFunc(maps.Keys(c.counts), func(a, b string) int {
		return cmp.Or(c.counts[b].count-c.counts[a].count, cmp.Compare(a, b))
	})
}
