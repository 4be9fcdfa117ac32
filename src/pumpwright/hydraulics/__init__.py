"""What every pump, system and test shares: liquid, curve, friction and suction."""
