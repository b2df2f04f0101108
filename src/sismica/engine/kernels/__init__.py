"""The compiled core of the nonlinear solver. It works in place and allocates nothing.

The laws are piecewise linear, so each spring keeps the range of deformation over which its
present line holds. While every spring stays in range the tangent matrix is exact, and a step
costs one back-substitution. Only members that leave a range are solved again, and each corrects
the residual and the factors by its own low-rank terms.
"""
