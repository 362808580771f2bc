"""ApproxMCM and ApproxMWM (Lemmas 2.1 and 2.2): one primal-dual engine that can pause."""
