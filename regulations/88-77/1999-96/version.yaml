# The text of this directive was not at hand. Figures marked `secondary` come from parallel standards
# (UNECE Regulation 49, GB 17691) or a legal database; those marked `unconfirmed` from no text at all.
format: 1
version: 1999/96
title: Directive 1999/96/EC of the European Parliament and of the Council
celex: 31999L0096
published: OJ L 44, 16.2.2000, p. 1
standing: secondary

applies:
  accepted: {from: 2000-07-01, cite: Article 2, standing: unconfirmed}
  fuels: {covers: [diesel, lpg, ng], cite: "Annex I, 1"}

not_computed:
  Annex I, 9: Conformity of production for engines was not at hand.
  Annex III, Appendix 1, 5: Particulate sampling was not at hand.
  Annex III, Appendix 1, 6: The smoke filter of the ELR test was not at hand.
  Annex III, Appendix 2, 3.9.3, Table 7: The points that may be deleted from a regression were not at hand.
  Annex III, Appendix 2, 5: Particulate sampling was not at hand.
  Annex III, Appendix 3: The schedule of the ETC was not at hand.

add:
  reference-fuel:
    title: Reference fuel
    cite: Annex IV
    procedure: {not_encoded: The reference fuels as they stood before 2001/27 were not at hand.}
  test-fuels:
    title: Fuels to test with
    cite: Annex I, 4
    procedure: {not_encoded: Section 4 as it stood before 2001/27 was not at hand.}
  fuel-ratio:
    title: Ratio of results on two fuels
    cite: Annex I, 4
    fuels: [lpg, ng]
    procedure: {not_encoded: Section 4 as it stood before 2001/27 was not at hand.}
