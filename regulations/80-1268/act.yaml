format: 1
act: 80/1268
title: Fuel consumption and carbon dioxide emissions of passenger cars

fuels:
  petrol: [gasoline, gasolina, essence, benzin, benzina, unleaded]
  diesel: [diésel, gasóleo, gasoleo, gasoil, gazole, gasolio]
  lpg: [GLP, GPL, autogas]
  ng: [natural gas, gas natural, gaz naturel, CNG, GN, GNC, GNV]

facts:
  max_mass:
    title: Maximum mass of the vehicle
    cite: Article 2 of 1999/100
    note: It only decides from when 1999/100 is compulsory.
    unit: kg
    input: {type: number, optional: true, possible: x > 0, usual: 400 <= x <= 6000}
  category:
    title: Vehicle category
    cite: Annex I, 2
    note: The directive covers category M1 only
    input: {type: choice, optional: true, choices: [M1]}

repealed: {from: 2013-01-02, cite: "Regulation 715/2007, Article 17", standing: secondary}

amendments_not_encoded:
  2004/3: {from: 2004-02-19, cite: "Directive 2004/3/EC, OJ L 49, p. 36", standing: secondary}
