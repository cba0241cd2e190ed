C     A pumped helium-3 pot's cooling power, in Fortran 77.
C     Each string must end in CHAR(0). Blanks before that do not count.
C
C     gfortran pot.f -L lib -lhe3 -Wl,-rpath,lib
      PROGRAM POT
      DOUBLE PRECISION FED, PUMPED
      CHARACTER Z
      Z = CHAR(0)
      CALL PROPSSI('Hmolar'//Z, 'T'//Z, 1.5D0, 'P'//Z, 2D4,
     &             'Helium3'//Z, FED)
      CALL PROPSSI('Hmolar'//Z, 'T'//Z, 0.5D0, 'Q'//Z, 1D0,
     &             'Helium3'//Z, PUMPED)
      PRINT '(A, F18.13, A)', 'cooling', PUMPED - FED, ' J/mol'
      END
