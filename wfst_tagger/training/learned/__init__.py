"""What is learned by gradient: the CRF, the perceptrons and an encoder's head."""
