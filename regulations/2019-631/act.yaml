format: 1
act: 2019/631
title: CO2 standards for new cars and vans
succeeds: {act: 443/2009, cite: Article 18}
by_calendar_year: true
checked_by: A language model wrote the rules from the texts that each step cites. No lawyer has checked them.
current_to: 2025-06-19

facts:
  category:
    title: Vehicle category
    cite: Article 2(1)
    note: Cars are M1, and vans N1
    input: {type: choice, choices: [M1, N1], default: M1, synonyms: {M1G: M1, N1G: N1}, aliases: [Ct]}
