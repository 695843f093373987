// Package support is the part of a generated parser that is the same for every grammar. Nothing imports
// it. The generator copies the declarations that a parser uses into its file, and puts a prefix before
// their names. It is a package so that it is compiled and checked like any other code.
//
// It may import only the standard library. A function that matches takes a position, and returns the
// next one or a negative code. One that fails changes no property.
// It gives min and max only two ints, because the user's package may have its own.
package support
