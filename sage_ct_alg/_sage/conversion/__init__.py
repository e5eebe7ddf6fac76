"""Between the objects that users hold and the trees and polynomials of the kernel."""
