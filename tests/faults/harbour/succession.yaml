format: 1
version: draft
title: A draft
amends: HD-2020
standing: official
applies:
  accepted: {from: 2021-01-01, cite: Section 1}
# file: docks/act.yaml
format: 1
act: Docks
title: Docks
succeeds: {act: Ports, cite: Section 1}
# file: ports/act.yaml
format: 1
act: Ports
title: Ports
succeeds: {act: Docks, cite: Section 1}
