"""Aircraft icing from retrieved clouds: the published threat, the blend, and the threat by altitude."""
