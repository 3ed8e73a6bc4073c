format: 1
version: draft
title: A draft
amends: 1999/100
standing: official
applies:
  accepted: {from: 2003-01-01, cite: Section 1}
replace:
  fuels_to_report:
    title: Report
    cite: Annex I, 7.2
    cases:
      - {when: fuel == "lgp", outcome: both}
      - {outcome: gas_only}
