- outcome: beyond-the-check
  reason: The claim's check is a dense comparison, which takes no index above n.
  mutants:
    - eq-8:05ae79
    - eq-10:cdb369
    - eq-10:1582ef
- outcome: beyond-the-check
  reason: The dense comparison finds the formula true on the wider range too.
  mutants:
    - eq-35:07fbd9
    - step-tail-unrolled:225fae
    - step-xi-unrolled:f6fa5e
- outcome: beyond-the-check
  reason: No grid has n = 0 or d = 0, so there is nothing new to try.
  mutants:
    - extension-trace-excess:c4274f
    - extension-whitened-likelihood:b2f392
    - extension-whitened-likelihood:926f6c
    - extension-scale-bounds:b2f392
    - extension-scale-bounds:926f6c
    - extension-derivative-bounds:c4274f
    - extension-separation:deeb1c
- outcome: beyond-the-check
  reason: The printed statement is false already, and its repair has an order of its own.
  mutants:
    - step-divergence-expansion:8377da
    - theorem-5/expansion:574af0
