format: 1
version: 1999/96

add:
  lambda-shift:
    title: Lambda-shift factor of a natural gas
    cite: Annex I, 2.26
    fuels: [ng]
    procedure:
      results: {s_lambda: s_lambda}
      checks: [shares_do_not_add_up]

  lambda-shift/ch4:
    title: Methane, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/c2h4:
    title: Ethene, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/c2h6:
    title: Ethane, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/c3h8:
    title: Propane, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/c4h10:
    title: Butane, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/c5h12:
    title: Pentane, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/c6h14:
    title: Hexane, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/o2:
    title: Oxygen, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/n2:
    title: Nitrogen, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/co2:
    title: Carbon dioxide, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}
  lambda-shift/he:
    title: Helium, by volume
    cite: Annex I, 2.26
    unit: "%"
    input: {type: number, default: 0, possible: 0 <= x <= 100}

  sum_of_shares:
    title: Sum of the shares
    cite: Annex I, 2.26
    formula: ch4 + c2h4 + c2h6 + c3h8 + c4h10 + c5h12 + c6h14 + o2 + n2 + co2 + he
  shares_do_not_add_up:
    title: The shares make a whole
    cite: Annex I, 2.26
    when: abs(sum_of_shares - 100) > 1
    refuse: the shares add up to {sum_of_shares} %, which is more than 1 from 100 (a guard of these rules, not of the law)

  inert_share:
    title: Share of inert gases
    cite: Annex I, 2.26
    formula: (n2 + co2 + he) / 100
    unit: none
  carbon_atoms:
    title: Carbon atoms of the mean hydrocarbon, n
    cite: Annex I, 2.26
    standing: unconfirmed
    formula: >-
      (ch4 + 2 * c2h4 + 2 * c2h6 + 3 * c3h8 + 4 * c4h10 + 5 * c5h12 + 6 * c6h14) / 100
      / (1 - inert_share - o2 / 100)
    unit: none
  hydrogen_atoms:
    title: Hydrogen atoms of the mean hydrocarbon, m
    cite: Annex I, 2.26
    standing: unconfirmed
    formula: >-
      (4 * ch4 + 4 * c2h4 + 6 * c2h6 + 8 * c3h8 + 10 * c4h10 + 12 * c5h12 + 14 * c6h14) / 100
      / (1 - inert_share - o2 / 100)
    unit: none
  s_lambda:
    title: Lambda-shift factor
    cite: Annex I, 2.26
    formula: 2 / ((1 - inert_share) * (carbon_atoms + hydrogen_atoms / 4) - o2 / 100)
    unit: none
