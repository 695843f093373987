package sqlj_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/java/sqlj"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func inMethod(statements string) string { return "class C { void m() {\n" + statements + "\n} }" }

func TestExtend(t *testing.T) {
	language := java.New()
	sqlj.Extend(language)
	unit, err := language.Link()
	require.NoError(t, err)
	grammar := peg.MustCompile(unit)

	for _, source := range []string{
		"int count, select; #sql { SELECT COUNT(*) INTO :count FROM class WHERE int = :select }; count++;",
		"if (a) #sql [db, run] it.rows = { select distinct a.*, b c from t a left join u on a.k = u.k order by 1 desc };",
		"#sql { -- a comment }\n update t set a = :(--i), b = 'it''s }' where not c between 1 and 2 and d in (select e from f) }; --i;",
		"#sql { insert into t (a) values (:(f(() -> { #sql { commit work }; int count; }))) };",
		"#sql { delete from t where a is not null }; #sql { fetch :rows into :a, :b };",
	} {
		_, err := pegtest.Run(t, grammar, inMethod(source))
		require.NoError(t, err, source)
		require.Error(t, java.Grammar.Recognize(inMethod(source)), "plain Java is as it was")
	}
	for source, want := range map[string]string{
		"#sql { select a from count };":    "2:22: `count` is reserved here (in sql)",
		"#sql { fetch :class into :a };":   "2:15: `class` is reserved here (in host)",
		"#sql { fetch :(a + ) into :a };":  `2:20: got ")", want an expression (in expression)`,
		"#sql { // no comment\n commit };": `2:8: got "/", want "select", "insert", "update", "delete", "fetch", "commit" or "rollback" (in sql)`,
	} {
		pegtest.Rejects(t, grammar, inMethod(source), want)
	}
}

func TestSQLAlone(t *testing.T) {
	statement, err := component.Link[struct{}]("sql.statement", sqlj.SQL(), component.Stub("host.value", c.Skip(c.Lit("?"))))
	require.NoError(t, err)
	pegtest.Accepts(t, statement, " select max(a) from t group by b having count(c) > :? -- done", struct{}{})
}

func ExampleExtend() {
	language := java.New()
	sqlj.Extend(language)
	unit, _ := language.Link()
	grammar := peg.MustCompile(unit)

	fmt.Println(grammar.Recognize(`class A { int count; { #sql { SELECT count(*) INTO :count FROM t }; } }`))
	fmt.Println(grammar.Recognize(`class A { int count; { #sql { DELETE FROM count }; } }`))
	// Output:
	// <nil>
	// 1:43: `count` is reserved here (in sql)
}
