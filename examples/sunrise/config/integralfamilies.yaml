integralfamilies:
  - name: S
    loop_momenta: [k, l]
    top_level_sectors: [b11100]
    propagators:
      - [k, m2]
      - [l, m2]
      - [k + l + p, m2]
      - [k + p, 0]        # The last two are only numerators.
      - [l + p, 0]
