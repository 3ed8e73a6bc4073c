format: 1
act: 715/2007
title: Emissions and fuel consumption of cars and vans (Euro 5 and Euro 6)
succeeds: {act: 80/1268, cite: Article 17(1) and 17(3)}
checked_by: A language model wrote the rules from the texts that each step cites. No lawyer has checked them.
# 715/2007 was read as it stood on 2012-12-31, and 2017/1151 as on 2019-01-01. 692/2008 was not at hand.
current_to: 2019-01-01

fuels:
  petrol: [gasoline, gasolina, essence, benzin, benzina, unleaded]
  diesel: [diésel, gasóleo, gasoleo, gasoil, gazole, gasolio]
  lpg: [GLP, GPL, autogas]
  ng: [natural gas, gas natural, gaz naturel, CNG, GN, GNC, GNV]
  e85: [ethanol E85, superethanol]

facts:
  category:
    title: Vehicle category
    cite: Article 2(1)
    input: {type: choice, choices: [M1, M2, N1, N2], default: M1, synonyms: {M1G: M1, M2G: M2, N1G: N1, N2G: N2}}
  running_mass:
    title: Mass in running order, with 75 kg for the driver
    cite: Article 3(3)
    note: It gives the class of a van of category N1.
    unit: kg
    input: {type: number, optional: true, possible: x > 0, usual: 300 <= x <= 5000}
  social_needs:
    title: It is a diesel M1 for specific social needs
    cite: Article 3(2)
    note: That is a heavy vehicle for a special purpose, for seven or more occupants, or for wheelchairs.
    input: {type: boolean, default: false}

repealed: {from: 2030-07-01, cite: "Regulation 2024/1257, Article 20(1)"}

amendments_not_encoded:
  136/2014:
    from: 2014-03-05
    says: the reference fuels E10 and B7 may be used, with constants of their own
    cite: Regulation 136/2014
    under: [692/2008]
  2023/443:
    from: 2023-09-01
    says: UN Regulation 154 takes the place of Annex XXI
    cite: Regulation 2023/443
    standing: secondary
    under: [2017/1151]
  2024/1257 for consumption:
    from: 2026-11-29
    says: Euro 7 governs the consumption of new types of car and van
    cite: Regulation 2024/1257, Article 10(4)
    procedures: [fuel-consumption]
    when: {category: [M1, N1]}
  2024/1257 for M2 and N2:
    from: 2028-05-29
    says: Euro 7 governs new types of categories M2 and N2
    cite: Regulation 2024/1257, Article 10(6)
    when: {category: [M2, N2]}
