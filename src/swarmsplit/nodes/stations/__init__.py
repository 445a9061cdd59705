"""The stations of a real site: which robot may go to which place, and where the others wait."""
