"""Free-flow (vortex) pumps: an open impeller behind a chamber that solids cross freely."""
