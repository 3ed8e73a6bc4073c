format: 1
version: 80/1268
title: Council Directive 80/1268/EEC
celex: 31980L1268
published: OJ L 375, 31.12.1980, p. 36
standing: official

applies:
  accepted: {from: 1980-12-31, cite: "Article 2, from publication", standing: secondary}
  fuels: {covers: [petrol, diesel], cite: "Annex I, 3.4"}

not_computed:
  Article 1: It defines a vehicle; a case is taken to concern one.
  Annex I, 1: The application and its documents are administrative.
  Annex I, 3.3: The accuracy of distances and times is a property of the instruments.
  Annex I, 3.4: Other directives define the reference fuels.
  Annex I, 4.1.1 to 4.1.3: The state of the vehicle is inspected, not calculated.
  Annex I, 4.2 to 4.3: Lubricants and tyres follow the manufacturer's instructions.
  Annex I, 4.4: The accuracy of the fuel meter is a property of the instrument.
  Annex I, 5.1 to 5.2: Directive 70/220/EEC sets the cycle, the reference mass and the inertia.
  Annex I, 5.3: It describes how the urban runs are conducted.
  Annex I, 6.2: It says which gear to drive in.
  Annex I, 6.3.1.2 to 6.3.1.3: They describe the warm-up and the test track.
  Annex I, 6.3.1.4: The steadiness of speed within a run is not computed; the mean speed is.
  Annex I, 6.3.2: It describes how runs on a dynamometer are conducted.
  Annex I, 6.4: It says what the test report must state.
