format: 1
version: draft
title: A draft
amends: HD-2021
standing: official
applies:
  accepted: {from: 2024-01-01, cite: Section 1}
