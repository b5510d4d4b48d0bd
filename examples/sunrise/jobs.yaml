jobs:
  - kira2math:
      target:
        - [S, integrals]
