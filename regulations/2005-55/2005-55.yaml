# The text of this directive was not at hand. It recasts 88/77 with the same rows of limits; their dates are those of
# a French order that transposes it.
format: 1
version: 2005/55
title: Directive 2005/55/EC of the European Parliament and of the Council
celex: 32005L0055
standing: secondary
summary: It recasts Directive 88/77/EEC with the same limits, and its dates go on to row B2.

applies:
  accepted: {from: 2006-11-09, cite: the day by which it was to be transposed, standing: unconfirmed}
  fuels: {covers: [diesel, ethanol, lpg, ng], cite: "Annex I, 1"}
  compulsory:
    - {from: 2006-11-09, cite: the day by which it was to be transposed, standing: unconfirmed}

keeps: [limits]

not_computed:
  All but the limits and their dates: >-
    The text was not at hand. So the tests, durability and diagnostics are not encoded, nor are the acts that implement and amend it.

replace:
  test:
    title: Test cycle
    cite: Annex I, 6.2
    note: Gas engines take the ETC only. For the WHSC or the WHTC before Euro VI is compulsory, pin 595/2009 with `under`
    input: {type: choice, choices: [esc, etc]}
  row:
    title: Row of the limit tables
    cite: Annex I, 6.2.1
    note: If it is left out, the date and the purpose choose between B1 and B2.
    input: {type: choice, optional: true, choices: [A, B1, B2, C]}
  limit_row:
    title: Row applied
    cite: Article 2
    note: No date chooses row C, which is voluntary. A case can name it, as it must the row of an engine that is exempt from these dates.
    cases:
      - {when: given(row), then: row, cite: "Annex I, 6.2.1"}
      - {when: purpose == "type-approval" and date < date("2008-10-01"), outcome: B1}
      - {when: purpose == "registration" and date < date("2009-10-01"), outcome: B1}
      - {outcome: B2}
