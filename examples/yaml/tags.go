package yaml

import (
	"cmp"
	"net/url"
)

// Handles has the prefix of each tag handle that a document declares, such as "!e!".
type Handles map[string]string

// Handles returns what the document's %TAG directives declare.
func (d *Document) Handles() Handles {
	handles := Handles{}
	for _, directive := range d.Directives {
		if declared, ok := directive.(*TagDirective); ok {
			handles[declared.Handle] = declared.Prefix
		}
	}
	return handles
}

var defaultHandles = Handles{"!": "!", "!!": "tag:yaml.org,2002:"}

// Resolve returns the full name of a tag, such as "tag:yaml.org,2002:str" for !!str.
// A lone ! stays "!", and a tag in angle brackets stays as it is written there.
func (h Handles) Resolve(tag *Tag) string {
	if tag.Handle == "" || tag.Suffix == "" {
		return tag.Handle + tag.Suffix
	}
	prefix := cmp.Or(h[tag.Handle], defaultHandles[tag.Handle])
	name, _ := url.PathUnescape(prefix + tag.Suffix) // The grammar has checked the escapes.
	return name
}
