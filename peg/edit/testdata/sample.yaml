# note1
item1: a b  # note2
item2:
  item3: [1, [2], "x"]
  item4: |
    raw

      text
  other: &x {item5: 1, item6: [
    a, # note3
    b
   ]}

item7:
- item8
# note4
- item9: *x
  item10: 'one
    two'
- - item11
item12:
