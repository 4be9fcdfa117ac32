"""The momentum-exchange model of a regenerative pump, on floats and arrays alike."""
