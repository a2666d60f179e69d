"""Consistency thresholds of Liang, Brunelli and Rezaei (2020), Omega 96:102175.

Keyed by a_bw; each row runs from 3 to 9 criteria. They hold for whole Saaty values only.
"""

SIZES = range(3, 10)

INPUT_BASED = {
    2: (0.0,) * 7,
    3: (0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667),
    4: (0.1121, 0.1529, 0.1898, 0.2206, 0.2527, 0.2577, 0.2683),
    5: (0.1354, 0.1994, 0.2306, 0.2546, 0.2716, 0.2844, 0.296),
    6: (0.133, 0.199, 0.2643, 0.3044, 0.3144, 0.3221, 0.3262),
    7: (0.1294, 0.2457, 0.2819, 0.3029, 0.3144, 0.3251, 0.3403),
    8: (0.1309, 0.2521, 0.2958, 0.3154, 0.3408, 0.362, 0.3657),
    9: (0.1359, 0.2681, 0.3062, 0.3337, 0.3517, 0.362, 0.3662),
}

OUTPUT_BASED = {
    2: (0.0,) * 7,
    3: (0.2087, 0.2087, 0.2087, 0.2087, 0.2087, 0.2087, 0.2087),
    4: (0.1581, 0.2352, 0.2738, 0.2928, 0.3102, 0.3154, 0.3273),
    5: (0.2111, 0.2848, 0.3019, 0.3309, 0.3479, 0.3611, 0.3741),
    6: (0.2164, 0.2922, 0.3565, 0.3924, 0.4061, 0.4168, 0.4225),
    7: (0.209, 0.3313, 0.3734, 0.3931, 0.4035, 0.4108, 0.4298),
    8: (0.2267, 0.3409, 0.4029, 0.423, 0.4379, 0.4543, 0.4599),
    9: (0.2122, 0.3653, 0.4055, 0.4225, 0.4445, 0.4587, 0.4747),
}


def published(a_bw: float, size: int) -> tuple[float, float] | tuple[None, None]:
    """The input-based and the output-based threshold, where the tables have them."""
    if a_bw not in INPUT_BASED or size not in SIZES:
        return None, None
    row, column = int(a_bw), size - SIZES.start
    return INPUT_BASED[row][column], OUTPUT_BASED[row][column]
