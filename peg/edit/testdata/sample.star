load("//a:b.bzl", "c", d = "e")  # note1

# note2
item1(
    item2 = "a",
    # note3
    item3 = [
        "item4",  # note4
        "item5",
    ],
    item6 = {"k": (1, 2)},
)

def item7(item8, item9 = 1):
    """Says
    so."""
    for a, b in c:
        item10 = [x * 2 for x in a if x]
    if a: b; c
    return item11(item12 = [])
