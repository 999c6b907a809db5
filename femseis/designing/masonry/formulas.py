"""The clauses of `e070` as formulas for the report."""

from femseis.rules.working import claim

AXIAL_STRESS = claim("sigma_m <= F_a", "F_a = min(0.2 * fm * (1 - (h_clear / (35 * t)) ** 2), 0.15 * fm)")
CRACKING = claim(
    "V_e <= 0.55 * V_m",
    "alpha = min(max(V_e * L / M_e, 1 / 3), 1)",
    "V_m = 0.5 * vm * alpha * t * L + 0.23 * P_g",
)
DENSITY = claim("Z * U * S * N / 56 <= A_walls / A_p")
COLUMN_STEEL = claim(
    "A_sreq <= A_st",
    "A_force = (V_col / mu + T_col) / (phi * fy)",
    "A_sreq = max(A_force, 0.1 * fc * A_g / fy, 2 * cm2)",
)
COLUMN_AREA = claim(
    "A_req <= A_g",
    "A_cf = V_col / (0.2 * fc * 0.85)",
    "A_n = max(A_st + (C_col / 0.7 - A_st * fy) / (0.85 * 0.8 * fc), 0)",
    "A_req = max(A_cf, A_n * A_g / A_ch, 15 * cm * t)",
)
COLUMN_HOOPS = claim(
    "s <= s_end",
    "s_conf = A_v * fy / (max(0.3 * (A_g / A_ch - 1), 0.12) * t_n * fc)",
    "s_end = min(s_conf, max(b_max / 4, 5 * cm), 10 * cm) if cracked else 10 * cm",
)
