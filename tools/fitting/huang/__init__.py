"""The equation of Huang, Chen and Arp, as published."""
