format: 1
act: 2005/55
title: Pollutant emissions of heavy-duty engines (Euro IV and Euro V)
succeeds: {act: 88/77, cite: its repeal of Directive 88/77/EEC}
checked_by: A language model wrote the rules from the texts that each step cites. No lawyer has checked them.

fuels:
  diesel: [diésel, gasóleo, gasoleo, gasoil, gazole, gasolio]
  ethanol: [etanol, éthanol]
  lpg: [GLP, GPL, autogas]
  ng: [natural gas, gas natural, gaz naturel, CNG, GN, GNC, GNV]

repealed: {from: 2013-12-31, cite: "Regulation 595/2009, Article 17(1)"}
