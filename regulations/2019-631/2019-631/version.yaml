# The public copy lacks the formulas that are printed as images. The figures that the Commission set under
# Article 9(3) were not at hand either, and are marked secondary.
format: 1
version: 2019/631
title: Regulation (EU) 2019/631 of the European Parliament and of the Council
celex: 32019R0631
published: OJ L 111, 25.4.2019, p. 13
published_on: 2019-04-25
consolidated_on: 2024-01-01
standing: official
summary: >-
  It lowers the target for cars to 95 g/km, and takes in vans. From 2021 the targets are carried over to the WLTP.
  From 2025 they follow the test mass, and ease with the share of vehicles that emit little or nothing.

applies:
  accepted: {from: 2020-01-01, cite: Article 19}
  compulsory:
    - {from: 2020-01-01, cite: Article 19}

in_words:
  Article 1(2):
    says: From 2021, CO2 is measured on the WLTP, where it was measured on the NEDC.

not_computed:
  Articles 1 and 3: They give the targets for the whole Union, and definitions.
  Article 2(4): The exemption under 1000 vehicles turns on the year before and on connected undertakings. A notice recalls it.
  Article 6: A pool is computed as one manufacturer, if its vehicles are given together.
  Articles 7, 7a and 9: They concern monitoring and publication.
  Article 10, and Annex I, 5: A case gives the target that a derogation grants.
  Articles 12 to 17: They concern emissions in real driving, checks, adjustments, reviews and delegated powers.
  Annex I, 3b to 3d: A case gives the reference target of a new manufacturer, a merger or a pool.
  Annex I, 6.3.1, for some Member States: The multiplier of 1.85 is not applied. A case for `co2-target` can give a share that has it.
  Annex I, 6.3.3: The years from 2035 are not encoded.
  Annexes II to V: They concern the data that is reported, and the earlier acts.
  Eco-innovations in 2021 to 2023: A multiplier may apply to them. It was not found in the text at hand.
