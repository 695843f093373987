package lsp_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg/lsp"
)

func stepsFor(t *testing.T, capabilities object) *editor {
	return start(t, loaded(t, "testdata/steps.peg"), offering(capabilities))
}

var firstLine = object{"range": span{}}

func TestWhatIsOfferedDependsOnTheEditor(t *testing.T) {
	offers := stepsFor(t, nil).offers
	assert.Equal(t, []any{true, true, nil}, []any{offers["codeActionProvider"], offers["renameProvider"], offers["executeCommandProvider"]})

	offers = stepsFor(t, object{
		"textDocument.codeAction.codeActionLiteralSupport": object{}, "textDocument.rename.prepareSupport": true, "workspace.applyEdit": true,
	}).offers
	assert.Equal(t, []any{object{"codeActionKinds": []any{"quickfix"}}, object{"prepareProvider": true}, nil},
		[]any{offers["codeActionProvider"], offers["renameProvider"], offers["executeCommandProvider"]})
}

func TestQuickFixesAreWhatTheEditorCanApply(t *testing.T) {
	const text = "print(1 2)\n"
	assert.Empty(t, ask[[]object](stepsFor(t, nil).open(text), "codeAction", firstLine))

	literal := ask[[]object](stepsFor(t, object{"textDocument.codeAction.codeActionLiteralSupport": object{}}).open(text), "codeAction", firstLine)[0]
	assert.Contains(t, literal, "edit")
	assert.NotContains(t, literal, "isPreferred")

	f := stepsFor(t, object{"workspace.applyEdit": true}).open(text)
	command := ask[[]object](f, "codeAction", firstLine)[0]
	assert.Equal(t, object{"commands": []any{command["command"]}}, f.offers["executeCommandProvider"])
	assert.Equal(t, []any{`Insert ","`, nil}, []any{command["title"], command["edit"]})
	execute := func(response object) *failure {
		id := f.request("workspace/executeCommand", command)
		asked := f.await(func(m message) bool { return m.Method == "workspace/applyEdit" })
		assert.Equal(t, "print(1, 2)\n", applied(text, decoded[struct{ Edit workspaceEdit }](f.editor, asked.Params).Edit.Changes[f.uri]))
		response["id"] = asked.ID
		f.send(response)
		return f.reply(id).Error
	}
	assert.Nil(t, execute(object{"result": object{"applied": true}}))
	assert.Equal(t, "the editor has not made the fix: read-only", execute(object{"result": object{"applied": false, "failureReason": "read-only"}}).Message)
	assert.Contains(t, execute(object{"error": object{"code": 1, "message": "busy"}}).Message, "busy")

	f.replace("\n" + text)
	assert.Equal(t, "the file has changed since this fix was offered", f.call("workspace/executeCommand", command).Error.Message)
	assert.Equal(t, -32602, f.call("workspace/executeCommand", object{"command": "other"}).Error.Code)
}

func TestEditsNameTheirVersions(t *testing.T) {
	folder := t.TempDir()
	lib := save(t, folder, "lib.peg", "a <- 'a'")
	f := start(t, lsp.ForNotation(""), offering(object{"workspace.workspaceEdit.documentChanges": true})).openAs(uriOf(filepath.Join(folder, "main.peg")), "")
	f.replace("%import 'lib.peg' as l\ns <- l.a l.a")
	reply := ask[struct {
		Changes         object
		DocumentChanges []struct {
			TextDocument object
			Edits        []textEdit
		}
	}](f, "rename", f.at("l.|a"), object{"newName": "b"})
	assert.Nil(t, reply.Changes)
	require.Len(t, reply.DocumentChanges, 2)
	assert.Equal(t, object{"uri": f.uri, "version": 2.0}, reply.DocumentChanges[0].TextDocument)
	assert.Equal(t, "%import 'lib.peg' as l\ns <- l.b l.b", applied(f.text, reply.DocumentChanges[0].Edits))
	assert.Equal(t, object{"uri": uriOf(lib), "version": nil}, reply.DocumentChanges[1].TextDocument)
}

func TestKindsAreThoseOfTheEditor(t *testing.T) {
	server := loaded(t, save(t, t.TempDir(), "g.peg", "%outline struct  s <- struct  struct <- 'x'"))
	for want, known := range map[int][]int{5: nil, 23: {5, 12, 23}, 12: {12, 13}, 13: {13}} {
		for _, nests := range []bool{false, true} {
			f := start(t, server, offering(object{
				"textDocument.documentSymbol.symbolKind.valueSet": known, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport": nests,
			})).open("x")
			assert.Equal(t, want, ask[[]symbol](f, "documentSymbol")[0].Kind, known)
		}
	}
	for want, known := range map[any][]int{12.0: nil, 21.0: {12, 21}, nil: {1}} {
		f := start(t, lsp.ForNotation(""), offering(object{"textDocument.completion.completionItemKind.valueSet": known})).open("%highlight s 'cl")
		assert.Equal(t, want, ask[struct{ Items []object }](f, "completion", f.at("'cl|")).Items[0]["kind"], known)
	}
}

func TestHelpIsInThePreferredMarkup(t *testing.T) {
	for formats, want := range map[string]any{"": nil, "plaintext markdown": "plaintext", "html markdown plaintext": "markdown"} {
		f := start(t, lsp.ForNotation(""), offering(object{
			"textDocument.hover.contentFormat": strings.Fields(formats), "textDocument.completion.completionItem.documentationFormat": strings.Fields(formats),
		})).open("one <- on one")
		help := object{"kind": "plaintext", "value": f.text}
		if want == "markdown" {
			help = object{"kind": "markdown", "value": "```\n" + f.text + "\n```"}
		}
		assert.Equal(t, help, ask[object](f, "hover", f.at("|one"))["contents"], formats)
		documentation := ask[struct{ Items []object }](f, "completion", f.at("<- on|")).Items[0]["documentation"]
		if want == nil {
			assert.Equal(t, f.text, documentation)
		} else {
			assert.Equal(t, help, documentation, formats)
		}
	}
}

func TestSnippetsAreOnlyForThoseWhoTakeThem(t *testing.T) {
	completed := func(takes bool, text string) string {
		f := start(t, lsp.ForNotation(""), offering(object{"textDocument.completion.completionItem.snippetSupport": takes})).open(strings.ReplaceAll(text, "|", ""))
		item := ask[struct {
			Items []struct {
				TextEdit         textEdit
				InsertTextFormat int
			}
		}](f, "completion", f.at(text)).Items[0]
		return fmt.Sprint(item.TextEdit.NewText, " ", item.InsertTextFormat)
	}
	assert.Equal(t, "BLOCK($1) 2", completed(true, "s <- BLO|"))
	assert.Equal(t, "BLOCK 0", completed(false, "s <- BLO|"))
	assert.Equal(t, "BLOCK 0", completed(true, "s <- BLO|(s)"))
	assert.Equal(t, "NEWLINE 0", completed(true, "s <- NEWL|"))
}

func TestAnOldEditorGetsNotesInTheMessage(t *testing.T) {
	d := stepsFor(t, nil).open("print(1,\n  2").diagnostics()[0]
	assert.Empty(t, d.RelatedInformation)
	assert.Regexp(t, `^got .*\nline 1: "\(" opened here\n`, d.Message)

	d = start(t, lsp.ForNotation(""), offering(nil)).open("s <- 'a'\nspare <- 'b'").diagnostics()[0]
	assert.Equal(t, "unused-rule", d.Code)
	assert.Empty(t, d.Tags)
}

func TestColoursAreOfTheEditorsTypes(t *testing.T) {
	e := start(t, lsp.ForNotation(""), offering(object{"textDocument.semanticTokens.tokenTypes": []string{"string", "function", "other"}}))
	assert.Equal(t, []string{"function", "string"}, e.legend)
	assert.Equal(t, "function:s string:[a] function:EOF", e.open("s <- l:[a] # note\n EOF").colours())
}

func TestFoldsKeepToTheEditorsLimits(t *testing.T) {
	assert.Equal(t, []string{"2-6", "8-11", "9-11"}, stepsFor(t, object{"textDocument.foldingRange.rangeLimit": 3}).open(plan).folds())
	assert.Equal(t, "0-1", stepsFor(t, object{"textDocument.foldingRange.foldingRangeKind.valueSet": []string{"region"}}).open(plan).folds()[0])
}

func TestEveryAddressLeadsToItsImports(t *testing.T) {
	const importer = "%import 'lib.peg' as l\ns <- l.word"
	folder := filepath.Join(t.TempDir(), "a b")
	lib := uriOf(save(t, folder, "lib.peg", "word <- 'w'"))
	path := strings.TrimPrefix(uriOf(filepath.Join(folder, "main.peg")), "file://")
	check := func(params object, address string) {
		f := start(t, lsp.ForNotation(""), params).openAs(address, importer)
		assert.Empty(t, f.problems(), address)
		assert.Equal(t, []location{{lib, span{End: position{0, 4}}}}, ask[[]location](f, "definition", f.at("l.|word")), address)
	}
	for _, start := range []string{"file://", "file:", "FILE://LocalHost", "file://localhost", "untitled:", "git:"} {
		check(object{}, start+path)
	}
	check(object{"rootUri": strings.Replace(uriOf(folder), "file://", "file://localhost", 1)}, "untitled:Untitled-1")
	check(object{"rootPath": folder}, "untitled:Untitled-1")
	t.Chdir(folder)
	check(object{}, "untitled:Untitled-1")
}

func TestAFileIsOneWhateverItsAddress(t *testing.T) {
	e, folder := project(t)
	onDisk := uriOf(filepath.Join(folder, "lib/words.peg"))
	lib := e.openAs(strings.Replace(onDisk, "file://", "file://localhost", 1), "\nword <- 'unsaved'")
	e.openAs(strings.Replace(onDisk, "file://", "git:", 1), "%import 'words.peg' as old\ns <- old.word")
	fresh := e.openAs("untitled:Untitled-1", "%import 'lib/words.peg' as w\ns <- w.word")
	assert.Equal(t, []location{{lib.uri, span{position{1, 0}, position{1, 4}}}}, ask[[]location](fresh, "definition", fresh.at("w.|word")))

	changes := (&file{e, onDisk, lib.text, 1}).rename("|word", "term")
	assert.Len(t, changes, 4, "with two files on disk, and without the old version")
	assert.Contains(t, changes, lib.uri)
	assert.Contains(t, changes, fresh.uri)
}
