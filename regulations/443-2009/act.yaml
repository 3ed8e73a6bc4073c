format: 1
act: 443/2009
title: CO2 standards for new cars
by_calendar_year: true
checked_by: A language model wrote the rules from the texts that each step cites. No lawyer has checked them.

facts:
  category:
    title: Vehicle category
    cite: Article 2
    note: Vans are encoded from 2020 on
    input: {type: choice, choices: [M1], default: M1, synonyms: {M1G: M1}, aliases: [Ct]}

repealed: {from: 2020-01-01, cite: "Regulation 2019/631, Article 18"}
