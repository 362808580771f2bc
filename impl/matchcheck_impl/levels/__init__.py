"""The level schemes of Section 4: copies of lazy matchers by weight, combined greedily."""
