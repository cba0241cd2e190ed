! Helium-3 is cooled by helium-4 in counterflow. The heat that one gives, from its cp, equals what the other takes.
!
! gfortran lib/he3.f90 recuperator.f90 -L lib -lhe3 -Wl,-rpath,lib
program recuperator
  use he3
  implicit none
  integer, parameter :: steps = 2000
  real(c_double), parameter :: flow3 = 1d-4, flow4 = 2d-4, p3 = 5d5, p4 = 1d3, warm = 20d0, cold = 5d0, inlet = 1.8d0
  real(c_double) :: duty, h4, outlet, given, taken
  integer :: i

  duty = flow3 * (he3_props("H", "T", warm, "P", p3, "Helium3") - he3_props("H", "T", cold, "P", p3, "Helium3"))
  h4 = he3_props("H", "T", inlet, "P", p4, "Helium4") + duty / flow4
  outlet = he3_props("T", "H", h4, "P", p4, "Helium4")
  if (outlet > huge(outlet)) error stop he3_error()

  given = 0
  taken = 0
  do i = 1, steps
    given = given + flow3 * heat(cold, warm, i, p3, "Helium3")
    taken = taken + flow4 * heat(inlet, outlet, i, p4, "Helium4")
  end do
  print "(a, f12.8, a, f12.8, a, f8.4, a)", "given", given, " W, taken", taken, " W, outlet", outlet, " K"

contains
  real(c_double) function heat(low, high, i, p, fluid)
    real(c_double), intent(in) :: low, high, p
    integer, intent(in) :: i
    character(*), intent(in) :: fluid
    heat = (high - low) / steps * he3_props("C", "T", low + (i - 0.5d0) * (high - low) / steps, "P", p, fluid)
  end function
end program
