boxes:
  - { id: 2, label: 007 }
