package a.b; // note1

import java.util.List;

/** note2 */
public class item1 implements A, B {
    int item2 = 1; // note3

    @Override
    void item3(int a, String b) {
        /* note4 */ item4(a + 1, f());
        if (a > 0) {
            item5 = """
                text""";
        }
        int[] x = {1, 2,};
    }

    enum E { P, Q }
}
