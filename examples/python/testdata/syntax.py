# Every form of the language. syntax.json is what CPython 3.11 makes of it, in pyast's format.
import a.b as c, d
from .. import (e as f, g,)
from ...h . i import *
x = y, *z = 1, 0x_f, 0o7, 0b1, 00, 1_0.e-1, .5, 09j, 1if a else 2
(p): int; q: "T" = yield; r.s[0] //= (yield from t)
del a, (b, [c.d]),
assert not a or b and c and not not d, ...
a < b <= c not in d is not e != f
-a ** -b * c @ d + e % f << g & h ^ i | ~j >> k / l - m
a[:], a[b:c:d, ::], a[*b], a[b := 1], a[(b, c)]
f(a, *b, c := 1, d=2, *e, **g, h=a == b)(i for i in j if k if l async for m, in n)
[], (), {}, [*a, b], (a,), {a, *b}, {a: b, **c}, [a for a in b], {a for a in b}, {a: b for a in c}
lambda: (a if b else lambda a, /, b=1, *, c, d=2, **e: None)
"a" 'b' """c
""", rb"\x", B'\xff\u\101', u"\N{latin small letter a}\N{LF}\N{HANGUL SYLLABLE GAG}\u00e9\
\q"
f"{{{a!r:>{b}.{c!s}}}} {d = } {e=:} {'#'} {g,} {h:=5} {i != j}" "k" rf'\{l}' f'''{m
+ n}"'{f"{o}"} \N{COMMA}'''
ﬁ = é = match = case = _ = \
    match[case](_)
match(a)
@a
@b.c(d)
async def f(a: int, /, b=1, *c: *T, d, e: f = 2, **g) -> h:
    global a, b; nonlocal c
    async with a as b, c: await d.e ** 2
    async for a in *b, c: continue
    else: return *a, b

    # This comment is not part of the function.
class A: pass
@a
class B(A, *b, c=d):
	def f(): raise
	raise a from b
if a := b: pass
elif c:
    while d:
        break
    else: pass
else:
  if e: return
with (a as b, c,): pass
with (a, b) as c: pass
try: pass
except A as b: pass
except: pass
else: pass
finally: pass
try: pass
except* (A, B): pass
try: pass
finally: pass
match a, *b:
    case 1 | -2.5 | 1 - 2j | "s" "t" | None | True as c if d: pass
    case a.b, [c, *_], (), (d), (*e,): pass
    case {1: a, b.c: _, **d} | A.B(e, f=g) | {}:
        pass
