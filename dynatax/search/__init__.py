"""From a goal back to a policy or to parameters: gradients, the best reform, fitting."""
