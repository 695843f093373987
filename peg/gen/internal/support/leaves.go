//nolint:unused // Generated code is the caller.
package support

// Each of these tests leaves its value in the parser, where the code that follows takes it from.

func (p *parser) isInteger(text string) bool {
	p.lastInteger, p.misread = readInteger(text)
	p.misreadAt = 0
	return p.misread == nil
}

func (p *parser) isFloat(text string) bool {
	p.lastFloat, p.misread = readFloat(text)
	p.misreadAt = 0
	return p.misread == nil
}

func (p *parser) isQuoted(text string) bool {
	p.lastUnquoted, p.misreadAt, p.misread = readQuoted(text)
	return p.misread == nil
}

func (p *parser) whyMisread(start, end int) { p.refuseMatch(start+p.misreadAt, end, p.misread.Error()) }

// refuseMatch points into a match, and counts as being at its end.
func (p *parser) refuseMatch(offset, end int, cause string) {
	p.report(end, miss{offset: offset, text: cause, isCause: true})
}

// refuseAtLast gives the message for when nothing else is expected.
func (p *parser) refuseAtLast(pos int, cause string) {
	p.report(pos, miss{offset: pos, text: cause, isCause: true, isLastResort: true})
}
