using System; // note1

namespace N {
    // note2
    class item1 {
        int a = 1;

        void item2(int a, string b) {
            if (a > 0) { F(a, b); } // note3
        }
    }
}
