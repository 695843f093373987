package record.tour;

import static java.util.Map.*;
import java.util.*;;

/** class Fake { void fake() {} } */
@SuppressWarnings(value = {"a", "b",}, other = @Inner(1 + 2))
public sealed abstract class Tour<T extends Comparable<? super T> & Cloneable> extends Base implements A, B permits Tour.Leaf {
    static final String TEXT = """
        void fake() { \""" "" \
        }""", BRACE = "}\"", sealed = "\u005c\u005c";
    private char open = '{', quote = '\'', octal = '\377';
    Runnable task = new Runnable() { public void run() { } };
    sealed.Box box;
    static { init(); }
    { record = 1; }

    public <U> Tour(U seed) { <U>this(seed, 1); }
    Tour(Outer outer, int... rest) throws E { outer.new Inner().super(); }
    void Tour() { }

    @Override protected <K, V> Map<K, List<V[]>> generic(Tour<T> this, final @A K key, V @B ... values) { return null; }
    int legacy()[] { return new int[] {1, 2,}; }
    abstract int[] caf\u00e9(int größe);

    void statements() throws Exception {
        class Local { void local() { } }
        record Pair(int a) { }
        var var = 1;
        List<List<int[]>> nested = a >> b >>> c;
        outer: for (int i = 0, j[] = {}; i < n; i++, --k) { continue outer; }
        for (final var x : xs) do ; while (false);
        try (var r = open(); this.s; t;) { } catch (final A | B e) { } finally { }
        synchronized (this) { assert a : b; }
        switch (k) { case 1, 2: default: break; }
        int y = switch (k) { case A, (B) -> 1; case C -> { yield (1); } default -> throw e; };
        yield = record + sealed - permits;
    }

    non-sealed class Leaf extends Tour<String> {
        enum Color implements I {
            @A RED(1) { void hidden() { } }, GREEN,;
            Color() { }
            static Color of(int i) { return RED; }
        }
        void after() { }
    }

    record Point<N>(N x, int... rest) implements I {
        Point { check(x); }
        N first() { return x; }
    }
}

interface Shape { int SIDES = 0; double area(); default void draw() { } }

@interface Tag { Class<?> type() default String.class; String[] names() default {"("}; }
