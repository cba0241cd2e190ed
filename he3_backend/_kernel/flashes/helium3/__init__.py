"""The flashes of helium-3's Helmholtz equation. Helium-4 from 3 K and one warm phase of the mixture use them too."""
