package graph

// Conversion is the Tag of a Map node that passes its kid's value to a function, as opposed to dropping it.
type Conversion struct{}
