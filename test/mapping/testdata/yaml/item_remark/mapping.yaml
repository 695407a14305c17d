---
ae:
- entity: <<express:Remark_arm.Remark,Remark>>
  extensible:
  original_module: remark
  aimelt:
  alt_map: []
  aa:
  - attribute: <<express:Remark_arm.Remark.subjects,subjects>>
    assertion_to: Book
    aimelt: &path
      content: PATH
      space:
    refpath_extend:
      content: |-
        noted *> <<express:archive.noted_thing,noted_thing>>
        noted_thing = thing
        {thing.kind = 'book'}
      extended_select: remarked
  - attribute: subjects
    assertion_to: Disc
    alt_map:
    - alt_map_inc: '1'
      aimelt: *path
      refpath_extend:
        content: "*> noted_thing \nnoted_thing = sticker\nsticker.on_thing
          -> thing"
        extended_select: remarked
sc:
- constraint: remark_subtypes
