format: 1
act: 595/2009
title: Emissions of heavy-duty vehicles and engines (Euro VI)
succeeds: {act: 2005/55, cite: Article 17}
checked_by: A language model wrote the rules from the texts that each step cites. No lawyer has checked them.
current_to: 2019-08-14

fuels:
  diesel: [diésel, gasóleo, gasoleo, gasoil, gazole, gasolio]
  ethanol: [etanol, éthanol]
  lpg: [GLP, GPL, autogas]
  ng: [natural gas, gas natural, gaz naturel, CNG, GN, GNC, GNV]

repealed: {from: 2031-07-01, cite: "Regulation 2024/1257, Article 20(2)"}

amendments_not_encoded:
  2024/1257: {from: 2028-05-29, says: Euro 7 governs new types of heavy-duty engine, cite: "Regulation 2024/1257, Article 10(6)"}
