"""Arguments as the search holds them, and the steps of a proof that are written from them."""
