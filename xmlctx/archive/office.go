package archive

import (
	"archive/zip"
	"path"
	"slices"
)

// officeContent is the members with the main content of Word, Excel, PowerPoint and OpenDocument files.
var officeContent = []string{"word/document*.xml", "xl/worksheets/*.xml", "ppt/slides/*.xml", "content.xml"}

func isOfficeContent(member string) bool {
	return slices.ContainsFunc(officeContent, func(pattern string) bool {
		matches, _ := path.Match(pattern, member) // the patterns are valid
		return matches
	})
}

func isOffice(members []*zip.File) bool {
	return slices.ContainsFunc(members, func(m *zip.File) bool { return m.Name == "[Content_Types].xml" || m.Name == "mimetype" }) &&
		slices.ContainsFunc(members, func(m *zip.File) bool { return isOfficeContent(m.Name) })
}
