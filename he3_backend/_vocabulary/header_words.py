"""The words that may stand beside a temperature or a pressure in a file's header, in lower case.

In English the last noun says what a thing is: a "still temp" is a temperature, but a "temp rise" is not. So a word
after the quantity must be a known label, while a word before it need only not be an operation.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Each plainly makes another quantity of it, so its column is no rival to the real one.
DERIVED = _words("delta diff difference differential err error errors rate sigma std stddev stderr")
# Each may make another quantity of it, wherever it stands.
OPERATIONS = DERIVED | _words("""
    amplitude anomaly change correction decrease deficit del depression derivative dev deviation dif drift drop excess
    fall fluctuation grad gradient hundreds increase increment integral inv inverse jump lg ln log logarithm loss margin
    millions minus noise normalised normalized offset osmotic partial per plus ratio reciprocal reduced resid residual
    resolution ripple rise rms scaled scatter sd sem shift slope span spread sqrt square squared stability stdev step
    subcooling sum superheat swing tenths thousands times tolerance unc uncert uncertainty var variance variation
    abweichung accuracy approach differenz fehler negative pk precision subcool
""")
# Each may mean that a pressure is measured from the atmosphere's.
RELATIVE = _words("gage gauge over overpressure rel relativ relative überdruck")
# Each says where it was measured, with what, or which of several readings it is.
LABELS = _words("""
    after amb ambient at atm bath before bot bottom box can cavity cell chamber circuit coil cold coldhead coldplate
    comp compressor cond condenser condensing cooler cp cryo cryostat dewar down downstream dr dump evap evaporator
    exchanger exhaust exit finger first flange fluid fridge gas he head heater helium high holder hot hp hx in inlet
    inner input inside ivc jacket jt lab left lhe line liq liquid low lower lp mag magnet main manifold mc mid middle
    mix mixer mixing mixture mk mxc of orifice out outer outlet output outside ovc pipe plate port pot probe pt pulse
    pump regenerator reservoir return right room sample samp second shield sink sorb source stage still suction supply
    back backing block buffer capillary cart clamp control copper core cu device env exp experiment film foreline
    frame furnace insert leak lid load lock mount neck nozzle oven platform puck rad radiation ring rod screen
    stick strap substrate surface switch tail test tip turbo window
    system tank the top trap tube up upper upstream vac vacuum valve vap vapor vapour vessel vti wall warm water
    baratron cernox ch chan channel cmn cx diode gauge hastings keller lakeshore mct meter mks no penning pirani rhfe
    ge its plts si rox rtd ruo ruox sens sensor thermocouple thermometer transducer
    abs absolute act actual average avg cal calc calibrated corr corrected current data final init initial last max mean
    meas measured median min new old raw read readback reading ref sat saturation set setpoint sp start static
    target tot total val value
""")
