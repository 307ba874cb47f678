# The course for conda and Binder. Run this in the repository: conda env create -f environment.yml
name: coursekit
channels:
  - conda-forge
dependencies:
  - python=3.12  # Binder understands no range here
  - babel>=2.14
  - ipykernel>=6.17
  - ipywidgets>=7.7
  - jupyterlab>=4.2
  - matplotlib>=3.10
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.0
  - openpyxl>=3.1
  - pillow>=10.1
  - psutil>=5.9
  - rich>=13.7
  - scipy>=1.14
  - sgp4>=2.23
  - sympy>=1.13
  - typer>=0.16
  - pip
  - pip:
      - ht>=1.0.7
      - pymsis>=0.10; sys_platform == 'linux' or platform_machine == 'AMD64'
      - --editable .
