"""ACI 307-08, reinforced concrete chimneys, as restated by Barreno López (2014) and Granados Soto."""
