//nolint:unused // Generated code is the caller.
package support

import "slices"

// inputComment is a comment of the input, with its marks and without a line break at its end.
type inputComment struct {
	Span span
	Text string
}

// commentCell is the top of a list of comments. The list so far is a property, so backtracking shortens it.
type commentCell struct {
	where    span
	below    int32
	repeated int32 // if not 0, the cell stands for those comments of that list which start inside its span
}

func (p *parser) addComment(start, end int, repeated int32) {
	if end > start {
		p.commentCells = append(p.commentCells, commentCell{span{Start: start, End: end}, p.props[commentsProperty], repeated})
		p.props[commentsProperty] = int32(len(p.commentCells))
	}
}

// repeatComments adds those of a match that comes from the memo.
func (p *parser) repeatComments(known *outcome, start int) {
	if list := known.after.props[commentsProperty]; list != 0 && p.commentCells[list-1].where.Start >= start {
		p.addComment(start, known.end, list)
	}
}

// commentsSoFar leaves out those that are nested in another.
func (p *parser) commentsSoFar() (found []span) {
	type part struct {
		list int32
		from int
	}
	for waiting := []part{{list: p.props[commentsProperty]}}; len(waiting) > 0; {
		top := &waiting[len(waiting)-1]
		if top.list == 0 || p.commentCells[top.list-1].where.Start < top.from {
			waiting = waiting[:len(waiting)-1]
			continue
		}
		next := p.commentCells[top.list-1]
		top.list = next.below
		if next.repeated != 0 {
			waiting = append(waiting, part{next.repeated, next.where.Start})
		} else if len(found) == 0 || next.where.Start < found[len(found)-1].Start {
			found = append(found, withoutLineBreak(p.in, next.where))
		}
	}
	slices.Reverse(found)
	return found
}

// parseNotingComments is parseDirectly, and also finds the comments.
func parseNotingComments(input string) (value startValue, comments []span, accepted bool, halted *halt) {
	halted = withParser(input, func(p *parser) {
		if found, end := p.start(0); end == len(input) {
			value, comments, accepted = found, p.commentsSoFar(), true
		}
	})
	return value, comments, accepted, halted
}

// commentedNode is what every node is in a file with comments.
type commentedNode interface {
	atollComments() (before, after *[]inputComment)
}

// giveComments adds comments to the nodes of a value, and returns them all.
func giveComments(value any, input string, found []span) (all []inputComment) {
	for _, where := range found {
		all = append(all, inputComment{where, input[where.Start:where.End]})
	}
	top := appendNodes(nil, value)
	if _, isNode := value.(anyNode); isNode && len(top) == 1 {
		top = nodesInside(nil, top[0])
	}
	attachComments(input, found, top, spanOfNode, nodesInside, func(to anyNode, where span, isAfter bool) {
		node, _ := to.(commentedNode)
		list, after := node.atollComments()
		if isAfter {
			list = after
		}
		*list = append(*list, inputComment{where, input[where.Start:where.End]})
	})
	return all
}
