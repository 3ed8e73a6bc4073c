# Regulation 715/2007 sets the limits and the dates, and 692/2008 the tests. The latter was not at hand:
# its figures are from the acts and standards that repeat them, as each note says.
format: 1
version: 692/2008
title: Regulation (EC) No 715/2007, as implemented by Commission Regulation (EC) No 692/2008
celex: 32008R0692
published: OJ L 171, 29.6.2007, p. 1, and OJ L 199, 28.7.2008, p. 1
published_on: 2008-07-28
consolidated_on: 2012-12-31
standing: official
summary: >-
  It takes over from Directive 80/1268/EEC, for vans as well as cars, and adds E85. Consumption is still a carbon
  balance, with constants for reference fuels that hold some biofuel. It sets the limits of Euro 5 and Euro 6.

applies:
  accepted: {from: 2008-07-31, cite: the entry into force of 692/2008, standing: unconfirmed}
  fuels: {covers: [petrol, diesel, lpg, ng, e85], cite: "Annex XII, 3.3"}
  # Class I of N1 ends at a reference mass of 1305 kg, which is 1280 kg in running order.
  compulsory:
    - {purpose: type-approval, when: {category: N2}, from: 2010-09-01, cite: "Article 10(2) of 715/2007"}
    - purpose: type-approval
      when: {category: N1, running_mass: mass > 1280}
      from: 2010-09-01
      cite: Article 10(2) of 715/2007
    - {purpose: type-approval, from: 2009-09-01, cite: "Article 10(2) of 715/2007"}
    - {purpose: registration, when: {category: N2}, from: 2012-01-01, cite: "Article 10(3) of 715/2007"}
    - purpose: registration
      when: {category: N1, running_mass: mass > 1280}
      from: 2012-01-01
      cite: Article 10(3) of 715/2007
    - purpose: registration
      fuels: [diesel]
      when: {category: M1, social_needs: true}
      from: 2012-01-01
      cite: Article 10(3) of 715/2007
    - {purpose: registration, from: 2011-01-01, cite: "Article 10(3) of 715/2007"}

keeps: [hc, co, co2]

in_words:
  Annex XII, 2:
    says: The reference petrol now holds 5 % of ethanol, and the reference diesel 5 % of biodiesel.
    changes_test_of: [fuel-consumption]

not_computed:
  Articles 1 and 3 of 715/2007: They give the subject, and definitions. Those of the reference mass and of social needs are used.
  Articles 4 and 5 of 715/2007: They are the manufacturer's duties, and name the tests. Only the test at the tailpipe is judged.
  Articles 6 to 9 of 715/2007: They concern access to repair information.
  Articles 11 to 16 of 715/2007: They concern replacement parts, incentives, penalties, reviews and other acts.
  Article 18 of 715/2007: It sets the days from which the regulation applies.
  Annex I, Tables 3 and 4 of 715/2007: The limits for evaporation and for a cold start are not encoded.
  Annex II of 715/2007: It amends Directive 70/156/EEC.
  The rest of 692/2008: >-
    It was not at hand. So its driving cycle, bags, deterioration factors, extensions, conformity of production and
    certificate are not encoded.

add:
  reference_mass:
    title: Reference mass
    cite: Article 3(3) of 715/2007
    when: given(running_mass)
    formula: running_mass - 75 + 100
  scope_binds: {title: The case is judged under 715/2007, cite: Article 2 of 715/2007, formula: true}
  too_heavy:
    title: Scope, at its widest
    cite: Article 2(2) of 715/2007
    when: given(running_mass) and reference_mass > 2840 and scope_binds
    refuse: "`running_mass` gives a reference mass of {reference_mass} kg, and 715/2007 reaches no further than 2840 kg"
  heavy:
    title: Scope
    cite: Article 2(1) of 715/2007
    when: given(running_mass) and reference_mass > 2610 and scope_binds
    notice:
      code: scope_on_request
      message: a reference mass of {reference_mass} kg is over 2610 kg, so 715/2007 applies only if the manufacturer has an approval extended to it
