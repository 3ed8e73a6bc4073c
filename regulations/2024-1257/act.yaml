format: 1
act: 2024/1257
title: Emissions of motor vehicles (Euro 7)
succeeds: {act: 715/2007, cite: Article 20(1)}
checked_by: A language model wrote the rules from the texts that each step cites. No lawyer has checked them.
current_to: 2026-09-02

fuels:
  petrol: [gasoline, gasolina, essence, benzin, benzina, unleaded]
  diesel: [diésel, gasóleo, gasoleo, gasoil, gazole, gasolio]
  lpg: [GLP, GPL, autogas]
  ng: [natural gas, gas natural, gaz naturel, CNG, GN, GNC, GNV]
  e85: [ethanol E85, superethanol]

facts:
  category:
    title: Vehicle category
    cite: Article 2
    note: Only M1 and N1 are encoded.
    input: {type: choice, choices: [M1, M2, N1, N2], default: M1, synonyms: {M1G: M1, M2G: M2, N1G: N1, N2G: N2}}
  running_mass:
    title: Mass in running order, with 75 kg for the driver
    cite: Annex I, Table 1
    note: It gives the class of a van of category N1.
    unit: kg
    input: {type: number, optional: true, possible: x > 0, usual: 300 <= x <= 5000}
  small_volume_maker:
    title: The manufacturer is one of small volume
    cite: Article 10(9)
    note: It only decides from when Euro 7 is compulsory.
    input: {type: boolean, default: false}
