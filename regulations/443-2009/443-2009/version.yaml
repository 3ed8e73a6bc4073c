# Only extracts of this regulation were read. Its figures reproduce those that the Commission published for 2017 and 2019.
format: 1
version: 443/2009
title: Regulation (EC) No 443/2009 of the European Parliament and of the Council
celex: 32009R0443
standing: secondary
summary: >-
  It gives each manufacturer a target for the average CO2 of its new cars, by their average mass, and a premium
  for each gram over.

applies:
  accepted: {from: 2012-01-01, cite: Article 4}

not_computed:
  Pools: A pool is computed as one manufacturer, if its cars are given together.
  Derogations: Their formulas were not at hand. A case gives the target that was granted.
  The exemption under 1000 cars: It turns on connected undertakings, of which a case knows nothing.
  The rest: It was not at hand.
