"""What the flows and heads themselves show: one curve, several, or a loss."""
