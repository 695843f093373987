package fault

// All is every kind of damage. Each has its cases, under its name, in xmlctx/testdata/damage.
var All []*Kind

func kind(name string, severity Severity, problem, remedy string) *Kind {
	All = append(All, &Kind{Name: name, Severity: severity, Problem: problem, Remedy: remedy})
	return All[len(All)-1]
}

func (k *Kind) legal() *Kind {
	k.Legal = true
	return k
}

func (k *Kind) warning() *Kind {
	k.Warning = true
	return k.legal()
}

func (k *Kind) inXML(severity Severity, remedy string) *Kind {
	k.InXML = &Kind{Name: k.Name, Severity: severity, Problem: k.Problem, Remedy: remedy}
	return k
}

const (
	keptAsText    = "kept as text"
	wrongEncoding = "the input is not in the declared encoding $1"
)

// Bytes, which package transcode finds.
var (
	UnknownEncoding  = kind("unknown encoding", Character, `unknown encoding "$1"`, "read as $2")
	WrongEncoding    = kind("wrong encoding", Character, wrongEncoding, "read as $2")
	DoubtedEncoding  = kind("doubted encoding", Character, wrongEncoding, "read as $2").legal()
	UnstatedEncoding = kind("unstated encoding", Character, "a document with no declaration follows one in $1", "read as $2")
	CutCompression   = kind("cut compression", Lost, "the compressed data is cut off", "read as far as it goes")
	AfterCompression = kind("after compression", Lost, "other data follows the compressed data", "left out")
)

// Characters and references, which package scan finds.
var (
	BareAmpersand      = kind("bare ampersand", Character, `bare "&", want "&amp;"`, keptAsText)
	BareLessThan       = kind("bare less-than", Character, `bare "<", want "&lt;"`, keptAsText)
	BareCDATAEnd       = kind("bare end of CDATA", Character, `"]]>" outside a CDATA section`, keptAsText)
	ForbiddenCharacter = kind("forbidden character", Character, "the character $1 is not allowed in XML", "kept").
				inXML(Lost, "replaced by a visible character")
	NoCharacter         = kind("no character", Character, "$1 is no character", keptAsText)
	SurrogateReferences = kind("surrogate references", Character, "references to two surrogates", "read as one character")
	SurrogateBytes      = kind("surrogate bytes", Character, "the bytes of two surrogates", "read as one character")
	WesternByte         = kind("Western byte", Character, "the byte $1 is not UTF-8", "read as Windows-1252")
	ForeignBytes        = kind("foreign bytes", Lost, "these bytes are neither UTF-8 nor Western text",
		"read as Windows-1252, which garbles them: name their encoding with --encoding or xmlctx.WithEncoding")
	UndecodableBytes = kind("undecodable bytes", Lost, "bytes that are no character in the encoding", "replaced by U+FFFD")
	HTMLEntity       = kind("HTML entity", Character, "the entity $1 is not declared", "read as in HTML")
	UndeclaredEntity = kind("undeclared entity", Character, "the entity $1 is not declared", keptAsText)
	ExternalEntity   = kind("external entity", Lost, "the entity $1 is external, and is not read", keptAsText)
	RecursiveEntity  = kind("recursive entity", Character, "the entity $1 refers to itself", keptAsText)
	BrokenEntity     = kind("broken entity", Lost, "the entity $1 $2", "not expanded")
)

// Single tags, which package scan finds.
var (
	ForbiddenName = kind("forbidden name", Character, `XML does not allow the name "$1"`, "kept").
			inXML(Character, `written as "$2"`)
	ValueAfterName    = kind("value after name", Character, `<$1=…> has a value but no attribute`, "read as the attribute name")
	UnfinishedTag     = kind("unfinished tag", Structure, `$2$1 lacks its ">"`, "added")
	CutTag            = kind("cut tag", Lost, `the input ends inside the tag "$1"`, "left out")
	SpaceInTag        = kind("space in a tag", Character, "space $2", "ignored")
	MissingSpace      = kind("missing space", Character, "no space $2$1", "added")
	StrayInTag        = kind("stray character in a tag", Lost, `stray "$2" in <$1>`, "left out")
	NamelessEnd       = kind("nameless end tag", Structure, "an end tag has no name", "read as an end tag all the same")
	CrowdedEnd        = kind("crowded end tag", Lost, "</$1> has more than a name in it", "the rest is left out")
	ValuelessAttr     = kind("attribute without a value", Structure, "the attribute $1 has no value", "read as empty")
	RepeatedAttr      = kind("repeated attribute", Lost, "the attribute $1 is repeated", `the first stands, and "$2" is left out`)
	MissingValue      = kind("missing value", Structure, "the value of $1 is missing", "read as empty")
	UnquotedValue     = kind("unquoted value", Structure, "the value of $1 lacks quotes", "added")
	LostQuote         = kind("lost quote", Structure, "the value of $1 lacks its closing quote", "added")
	InnerQuotes       = kind("inner quotes", Structure, "the value of $1 has quotes inside it", keptAsText)
	WrongKindOfQuotes = kind("wrong kind of quotes", Structure, "the value of $1 has the wrong kind of quotes", "read as quotes")
)

// Sections and declarations, which packages scan and dtd find.
var (
	UnclosedCDATA   = kind("unclosed CDATA", Structure, "a CDATA section is never closed", "it ends with its element")
	MistypedCDATA   = kind("mistyped end of CDATA", Structure, `got "$1", want "]]>"`, "read as that")
	LowerCaseCDATA  = kind("CDATA in lower case", Character, `got "$1", want "<![CDATA["`, "read as that")
	QuotedCDATAEnd  = kind("quoted end of CDATA", Structure, `"]]>" inside a CDATA section`, "the section runs to its last one")
	SuspectCDATA    = kind("suspect CDATA", Structure, "a CDATA section runs over the end tag of its element, and may lack its own end", "read as it stands").warning()
	UnclosedComment = kind("unclosed comment", Lost, "a comment is never closed", "it ends with its element, and all up to there is left out")
	NestedComment   = kind("nested comment", Structure, "a comment holds another", "all up to its own end is left out")
	MistypedComment = kind("mistyped end of a comment", Structure, `got "$1", want "-->"`, "read as that")
	CommentInTag    = kind("comment in a tag", Character, "a comment inside <$1>", "left out")
	MentionedPI     = kind("instruction in text", Structure, "<?$1 would run over the tags that follow it", keptAsText)
	SuspectPI       = kind("suspect instruction", Structure, "<?$1 runs over other tags up to the end of a later one, and may be meant as text", "read as it stands").warning()
	DashesInComment = kind("dashes in a comment", Character, `"--" inside a comment`, "still read as one comment")
	BadDeclaration  = kind("malformed declaration", Structure,
		`malformed XML declaration, want one like <?xml version="1.0" encoding="UTF-8"?>`, "ignored")
	UnclosedFence = kind("unclosed fence", Lost, "a fence of Markdown is never closed", "all after it is code, in which no tag counts").legal()
	BrokenDTD     = kind("broken DTD", Structure, "$2", "its other declarations stand")
)

// Tags that do not match, which packages read and mend find.
var (
	Unclosed       = kind("unclosed element", Structure, "<$1> is never closed", "it ends $2")
	CutOff         = kind("cut-off input", Lost, "the input ends inside <$1>", "what is there is kept")
	WrongEnd       = kind("wrong end tag", Structure, "got $2, want </$1>", "read as that")
	LostValueStart = kind("lost start of a value", Structure, "</$1> has no start tag", "the text before it is its value")
	SurplusEnd     = kind("surplus end tag", Structure, "</$1> closes nothing", "ignored")
	QuotedEnd      = kind("quoted end tag", Structure, "</$1> comes again after more text", "the first is kept as text")
	MentionedName  = kind("mentioned record", Structure, "<$1> is in running text, and starts no record", keptAsText)
	TagInText      = kind("tag in text", Structure, "$2 has no partner, in the text of <$1>", keptAsText)
	BrokenHTML     = kind("broken HTML", Structure, "<$1> holds HTML that is not well-formed", "read as one string")
	BrokenText     = kind("broken markup in a leaf", Structure, "<$1> holds only text, and the markup in it is not well-formed", keptAsText)
	DroppedTags    = kind("dropped tags", Lost, "<$1> is wanted as text, and has tags in it", "they are left out").legal()
	// AutoClosed is what the user of a decoder has asked for.
	AutoClosed = &Kind{Severity: Character, Problem: "<$1> is in the decoder's AutoClose", Remedy: "it ends at once", Legal: true}
	InnerDecl  = kind("declaration in an element", Structure, "an XML declaration inside an element", "ignored")
	InnerDTD   = kind("DTD in an element", Structure, "a DTD inside an element", keptAsText)
)

// The outline of the document, which package envelope checks.
var (
	LostStart      = kind("lost start tag", Lost, "</$1> has no start tag", "the values before it are a record of their own")
	AfterRoot      = kind("record after the root", Structure, "<$1> comes after the end of <$2>, which held the earlier records", "kept, though it may be left over")
	SecondRoot     = kind("second root", Structure, "a second root element", "read on").inXML(Structure, "all are put inside one")
	Junk           = kind("junk", Structure, "$2 outside the root element", "set aside").inXML(Structure, "made a comment")
	OuterReference = kind("reference outside the root", Structure, "the reference $1 is outside the root element", "expanded")
	LateDecl       = kind("late declaration", Structure, "an XML declaration that is not at the start", "ignored")
	LateDTD        = kind("late DTD", Structure, "a DTD that is not at the start", "it applies to what follows it")
)

// The ancestors of records, which package around follows.
var (
	OtherPath = kind("record at another path", Lost, "damage may have moved records to other paths, such as $1", "left out: $2")
	// LateUnclosed is no damage of its own, but what an unclosed element has led to.
	LateUnclosed = &Kind{Severity: Lost, Problem: "the end tag of <$1> was found to be missing too late", Remedy: "records that may wrongly have it as an ancestor: $2"}
)

// Namespaces, which package namespace checks if it is asked to.
var (
	UndeclaredPrefix = kind("undeclared prefix", Structure, "the prefix $1 is not declared", `declared as "$2"`)
	MisplacedColon   = kind("misplaced colon", Character, `namespaces do not allow the name "$1"`, `read as "$2"`)
	ForbiddenBinding = kind("forbidden binding", Lost, `namespaces do not allow $1="$2"`, "left out")
	SameAttr         = kind("same attribute in a namespace", Lost, "the attribute $1 repeats an earlier one under another prefix", `the first stands, and "$2" is left out`)
	ColonInDTD       = kind("colon in a DTD", Structure, `namespaces do not allow the name "$1" in a DTD`, "the DTD is applied, but not passed on")
)
