package python

// Tolerant is the grammar of ParseTolerant.
var Tolerant = tolerantGrammar
