- outcome: equivalent
  reason: A minor is taken from another formula, and the prover shows that this one holds there too.
  mutants:
    - inverse_repairs.source:9ba6d5
    - inverse_repairs.source:f6300d
    - inverse_repairs.source:36cf8b
    - inverse_repairs.source:86faf0
    - inverse_repairs._determinant:041e1d
- outcome: equivalent
  reason: NumPy reads any negative length as the one to infer.
  mutants:
    - colouring.colour:3c4734
- outcome: equivalent
  reason: The same columns are filtered, divided differently into strips or tasks.
  mutants:
    - colouring.colour:67673a
    - colouring._colour_strips:761e85
- outcome: equivalent
  reason: The two positions of the table hold the same coefficient, to rounding.
  mutants:
    - colouring._colour_strips:ef1969
    - colouring._colour_strips:317bf5
    - colouring._colour_strips:dcf45e
