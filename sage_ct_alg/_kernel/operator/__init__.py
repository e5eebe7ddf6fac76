"""Operators in Dt or in the shift Sn.

- :mod:`.ore` is their algebra, and :mod:`.parsing` reads them.
- :mod:`.closure` finds common multiples, and changes the variable.
- :mod:`.taylor` gives the recurrence of a series, and unrolls any recurrence in any field.
- :mod:`.local` expands an operator at a point exactly; :mod:`.indicial` and :mod:`.frobenius` give its solutions there.
- :mod:`.normal_form` is how a result is scaled and kept, and the other modules write it as text.
"""
