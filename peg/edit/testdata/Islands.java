package a;

class item1 {
    int x = 1;

    void f(int a) { g(); }

    enum item2 { A }
}

interface item3 {}
