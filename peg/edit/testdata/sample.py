import os, sys  # note1

# note2
@item1
def item2(a, b=1, *c):
    item3 = f(item4, k=[item5], *c)  # note3
    item6 = {
        "a": 1,  # note4
        "b": (2, 3),
    }
    if a and not b:
        item7 = """one
  two"""
    else: x; y
    return a, \
        b


class item8(Base):
    # note5
    item9 = [
        item10,
        item11
    ]
